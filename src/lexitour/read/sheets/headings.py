"""What a column's heading says that it holds, in many languages."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from unicodedata import combining, normalize

from lexitour.read.units import LENGTH, TIME, UNITS, Unit, unit_called


def _phrases(firsts: str, seconds: str) -> str:
    return " ".join(first + second for first in firsts.split() for second in seconds.split())


_OWN_NAMES = (
    "name names nom nombre nome naam navn namn nazwa nazev nev denumire nume isim ad adi nimi nama "
    "название имя назва 名称 名前 이름 ονομα"
)
_PREMISES = (
    "place customer client company business organisation organization store shop site branch "
    "outlet stop location label kunde firma filiale lieu societe entreprise lugar cliente empresa "
    "azienda bedrijf klant"
)
_TOWNS = (
    "city cities town ort stadt ville ciudad citta cidade plaats stad miasto mesto varos oras "
    "sehir kaupunki kota город місто 城市 都市 도시 πολη"
)
_PEOPLE = (
    "salesman salesmen salesperson salesrep driver rep agent technician engineer courier employee "
    "worker staff person member fahrer mitarbeiter chauffeur vendeur employe conductor vendedor "
    "empleado autista"
)
_VEHICLES = "van truck car lorry bike"
_SALESMEN = f"{_PEOPLE} vehicle fahrzeug vehicule vehiculo {_VEHICLES}"
_CALLERS = "salesman salesperson salesrep rep driver technician engineer carer nurse agent"
_FLEET = "vehicles vans trucks"
_SKILLS = "skills skill qualifications qualification certifications competencies"
_SPOTS = "city location place point depot base address at"
_BEGINS, _ENDS = "start starts begin begins from earliest", "end ends to until latest"
_WINDOWS = "window timewindow tw slot timeslot appointment deliverywindow deliveryslot"
_LASTS = "length duration minutes mins min hours"
# Under these, times of day may be there only to be looked at.
_LOOSE_EARLIEST = (
    "early ready open opens opening opentime openingtime openfrom opensat timefrom fromtime"
)
_LOOSE_LATEST = (
    "late due close closes closing closetime closingtime openuntil closesat timeto totime"
)
_LOOSE_WINDOWS = "openinghours openingtimes businesshours hours offnungszeiten horaires horario"
# The first of each list is the best. A phrase has its words run together.
_HEADINGS = {
    "lat": "lat latitude lattitude breite breitengrad latitud latitudine latitudinea breedtegraad "
    "breddgrad breddegrad szerokosc sirka szelesseg leveysaste enlem lintang широта 纬度 緯度 위도 "
    "πλατος",
    "lon": "lon lng long longitude longtitude langengrad laengengrad lange laenge longitud "
    "longitudine longitudinea lengtegraad langdgrad lengdegrad længdegrad dlugosc delka hosszusag "
    "pituusaste boylam bujur долгота довгота 经度 経度 經度 경도 μηκος",
    "x": "x xcoord coordx xcoordinate easting rechtswert xpos posx",
    "y": "y ycoord coordy ycoordinate northing hochwert ypos posy",
    "name": f"{_OWN_NAMES} {_PREMISES} {_TOWNS} title address adresse direccion",
    "own_name": _OWN_NAMES,
    "premises": _PREMISES,
    "town": _TOWNS,
    "address": "address addr street road postcode postal zip zipcode adresse anschrift strasse plz "
    "rue direccion calle indirizzo endereco adres адрес 地址 住所",
    "region": "state county region province district country land bundesland pays pais",
    "contact": "contact email mail phone telephone tel telefon mobile manager owner first last",
    "remark": "note notes comment comments remark remarks description info bemerkung kommentar "
    "notiz commentaire notas",
    "id": "id no nr num number nummer index idx code ref reference node # kundennummer kundennr "
    "identifier identifiant identificador identificativo kennung "
    + _phrases("customer client store shop site order", "id no"),
    "depot": "depot isdepot",
    "demand": "demand demands load bedarf nachfrage demande demanda domanda",
    "service": "service servicetime servicecost serviceduration servicezeit",
    "skip_cost": "skipcost skipcosts penalty prize",
    "allowed": "allowed allowedsalesmen allowedvehicles alloweddrivers",
    "earliest": "earliest readytime notbefore availablefrom fruhestens fruehestens "
    f"{_phrases('earliest', 'time start arrival starttime visit delivery')} {_LOOSE_EARLIEST} "
    f"{_phrases(_WINDOWS, f'{_BEGINS} open')} {_phrases('arrive deliver visit', 'after from')}",
    "latest": "latest duetime duedate deadline notafter availableuntil availableto "
    f"spatestens spaetestens {_phrases('latest', 'time start arrival starttime visit delivery')} "
    f"{_LOOSE_LATEST} {_phrases(_WINDOWS, f'{_ENDS} close')} "
    + _phrases("arrive deliver visit", "before by until"),
    "window": f"{_WINDOWS} {_phrases(_WINDOWS, 's')} appointmenttime appointmentslot visitwindow "
    f"visitslot arrivalwindow servicewindow zeitfenster creneau ventana {_LOOSE_WINDOWS}",
    "loose_time": f"{_LOOSE_EARLIEST} {_LOOSE_LATEST} {_LOOSE_WINDOWS}",
    "service_time": f"{_phrases('visit call job stop service', f'{_LASTS} time')} "
    f"{_phrases('appointment', _LASTS)} "
    "duration minutes mins dwell dwelltime stay timeonsite onsite timeatstop unloadtime "
    "unloadingtime lengthofvisit length dauer duree duracion",
    "shift": "shift shifthours shifttimes hours workinghours workhours availability schicht "
    "arbeitszeit horaires horario turno",
    "shift_start": f"{_phrases('shift work day', _BEGINS)} starttime shiftstarttime startofshift "
    "availablefrom earliest earlieststart schichtbeginn arbeitsbeginn",
    "shift_end": f"{_phrases('shift work day', _ENDS)} endtime finishtime shiftendtime endofshift "
    "shiftfinish availableuntil availableto latest latestend schichtende arbeitsende",
    "break": f"{_phrases('break lunch lunchbreak', 's time window')} break lunch lunchbreak pause "
    "mittagspause",
    "break_start": _phrases("break lunch lunchbreak", _BEGINS),
    "break_end": _phrases("break lunch lunchbreak", _ENDS),
    "break_length": f"{_phrases('break lunch lunchbreak', _LASTS)} pausendauer",
    "max_duration": "longestday maxday maxshift shiftlength maxshiftlength maxworkinghours "
    "maxworkingtime hoursperday maxhoursperday "
    + _phrases("max maximum", "hours hrs minutes mins time duration"),
    "speed": "speed averagespeed avgspeed speedkmh speedkph speedmph kmh geschwindigkeit vitesse "
    "velocidad",
    "travel_time": "traveltime drivetime drivingtime duration time minutes min mins seconds hours",
    "from": "from origin source src start fromcity fromid von de desde origen origine origem da "
    "depart van fra fran od z nereden откуда из 起点",
    "to": "to destination dest dst target end tocity toid nach ziel bis a hasta destino "
    "destinazione para vers arrivee naar til till do nereye куда в 终点",
    "cost": "cost costs distance dist duration time km kilometres kilometers miles metres meters "
    "minutes min mins seconds hours price fare weight length kosten entfernung distanz dauer zeit "
    "cout duree temps coste costo distancia tiempo distanza tempo custo afstand koszt odleglosc "
    "mesafe расстояние стоимость 距离",
    "period": "open opens opening close closes closing window valid available date day hour",
    "salesman": f"{_SALESMEN} {_phrases(_SALESMEN, 'name id no nr number code')}",
    "vehicle_kind": _VEHICLES,
    "leg": "leg step slot",
    "facility": "facility mode transport",
    "limit": "limit facilitylimit",
    "stops": "stops visits numberofstops nstops stopps halte arrets paradas",
    "min_stops": "minstops stopsmin least leaststops minimumstops min",
    "max_stops": "maxstops stopsmax most moststops maximumstops max maxstopsperday visitsmax "
    + _phrases("max maximum", "visits calls jobs visitsperday callsperday jobsperday"),
    "start": f"start base depot home startsat from {_phrases('start starting home', _SPOTS)}",
    "end": f"end finish endsat to ende ziel {_phrases('end ending finish', _SPOTS)}",
    "capacity": "capacity maxload kapazitat kapazitaet capacite capacidad capacita capacidade",
    "max_cost": "maxcost maximumcost costlimit routelimit maxdistance maxkm maxtime maxduration",
    # These limit a route only if their unit shows that they limit its cost.
    "other_limit": _phrases("max maximum", "hours hrs minutes mins seconds miles kilometres")
    + " "
    + _phrases("max maximum", "kilometers metres meters km distance time duration"),
    "factor": "factor costfactor faktor facteur",
    "skills": f"{_SKILLS} needs requires {_phrases('required needed needs requires', _SKILLS)} "
    + _phrases(_SKILLS, "required needed"),
    "team_skills": f"{_SKILLS} skillset",
    "priority": "priority prio prioritylevel priorityclass visitpriority importance urgency "
    "prioritat prioritaet priorite prioridad priorita",
    "owner": "owner accountowner accountmanager assignedto assignee "
    f"{_CALLERS} {_phrases('usual regular preferred current assigned', _CALLERS)}",
    "move_cost": "movecost movecosts movepenalty reassignmentcost",
    "days": "days day date weekday weekdays open openon daysopen available availability "
    "availableon daysavailable wochentag wochentage tage jours dias "
    + _phrases("visit delivery appointment service job call", "days day date weekday")
    + " "
    + _phrases("open opening available allowed possible", "days day"),
    "closed": "closed closedon closeddays closedday daysclosed closingday closingdays noton "
    "unavailable notavailable ruhetag geschlossen ferme cerrado",
    "work_days": "days day workdays workingdays workday workingday daysworked works workson "
    "weekdays available availability availabledays daysavailable arbeitstage jours dias",
    "count": f"count quantity qty available howmany fleetsize anzahl {_FLEET} "
    f"{_phrases('number no units vehicles', 'available')} {_phrases('numberof noof', _FLEET)} "
    "vehiclecount",
    "fixed_cost": "fixedcost fixedcosts fixed fixedcharge dayrate dailycost dailyrate costperday "
    "fixedcostperday hirecost fixkosten coutfixe costefijo",
    "unit_cost": "unitcost variablecost "
    + _phrases("costper priceper rateper eurper usdper gbpper", "km mile mi hour h minute min"),
    "may_stay_home": "maystayhome canstayhome stayhome optional",
    # Only an option gives these roles, or a closer look at the headings.
    **dict.fromkeys(("key", "start_lat", "start_lon", "end_lat", "end_lon"), ""),
    **dict.fromkeys(("weight", "volume", "max_weight", "max_volume", "min_load"), ""),
    "key_word": "key account accountno accountnumber",
    "total": "total totals sum summe gesamt average mean suma totale итого",
    "mean": "average mean",
}
# These are known by one word among several, as in "Customer latitude".
_BY_ANY_WORD = (
    *("lat", "lon", "x", "y", "name", "id", "from", "to", "cost"),
    *("own_name", "premises", "town", "address", "region", "contact", "remark", "period"),
)
_TOO_COMMON = ("a", "de", "da", "do", "z", "van", "ad", "min", "в")
# "Customer long" and "Order no" have a role, but "Long stay" and "No parking" have none.
_ONLY_LAST = ("long", "lange", "laenge", "no")
_AFTER_AN_ANGLE = ("deg", "degrees", "dd", "decimal", "wgs", "wgs84", "e", "w", "east", "west")
_AMOUNTS = (
    *("demand", "service", "skip_cost", "capacity", "other_limit"),
    *("earliest", "latest", "service_time", "break_length", "max_duration"),
    *("fixed_cost", "move_cost"),
)
# In "Stops (max)" and "Visit (min)" the brackets hold more than a remark.
_SETTLED_IN_BRACKETS = ("min_stops", "max_stops", "service_time")
_LAST_UNIT = re.compile(rf"(?: in)? (?:{'|'.join(map(re.escape, UNITS))}|units|pcs)$")
_RATE = re.compile(r"\bper\b|_per_|\w/(?:km|mi|mile|h|hr|hour)\b", re.IGNORECASE)
_OF_TIME = re.compile(r"time|duration|zeit|dauer|duree|temps|tiempo")
_OF_LENGTH = re.compile(r"distan|entfernung")
# A slip of the keys, but not "altitude" or "attitude".
_MISSPELT = {
    "lat": re.compile(r"la+t+[iaeu]?t+[iu]{1,2}[dt]+e?s?|latiude|latidude|latitdue|laitude"),
    "lon": re.compile(r"lo?n?g[dt]?[iaeu]?[td]+[iu]{1,2}[dt]+e?s?|longiude|longitdue|lognitude"),
}
_BY_A_WORD = 1000


def folded(text: str) -> str:
    letters = normalize("NFKD", text.casefold().translate(str.maketrans("ıłø", "ilo")))
    return "".join(letter for letter in letters if not combining(letter))


_KNOWN = {role: folded(headings).split() for role, headings in _HEADINGS.items()}


def without_remark(heading: str) -> str:
    """Drop what stands in brackets, such as (24h). An East Asian keyboard has wide ones."""
    return re.sub(r"(?<=\S)\s*[(\[\uff08\uff3b\u3010].*", "", heading[:100])


def words_of(heading: str) -> list[str]:
    return list(_words_of(heading[:100]))


@lru_cache(maxsize=1 << 15)
def _words_of(heading: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+|^#$", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))))


@lru_cache(maxsize=1 << 16)
def rank_of(heading: str, role: str) -> int | None:
    """Return how well a heading names a role, from 0 for the best, or None if it does not."""
    known = _KNOWN[role]
    whole = "".join(words_of(heading))
    if role in _SETTLED_IN_BRACKETS and whole in known:
        return known.index(whole)
    if role == "stops" and whole in (*_KNOWN["min_stops"], *_KNOWN["max_stops"]):
        return None
    words = words_of(without_remark(heading))
    if role in _AMOUNTS and "".join(words) not in known:
        words = _LAST_UNIT.sub("", " ".join(words)).split()
    if "".join(words) in known:
        return known.index("".join(words))
    if role in _MISSPELT and _MISSPELT[role].fullmatch("".join(words)):
        return len(known)
    if role not in _BY_ANY_WORD or len(words) > 4:
        return None
    last = [word for word in words if word not in _AFTER_AN_ANGLE][-1:]
    telling = [
        word
        for word in words_of(heading)
        if word in known and word not in _TOO_COMMON and (word not in _ONLY_LAST or word in last)
    ]
    return _BY_A_WORD + min(map(known.index, telling)) if telling else None


def fits(heading: str, *roles: str) -> bool:
    return any(rank_of(heading, role) is not None for role in roles)


def fits_whole(heading: str, role: str) -> bool:
    return (rank := rank_of(heading, role)) is not None and rank < _BY_A_WORD


def best_columns(headings: Sequence[str], role: str, among: Collection[int]) -> list[int]:
    """Return the columns whose whole heading names the role, or else one word of it."""
    ranks = [(rank, at) for at in among if (rank := rank_of(headings[at], role)) is not None]
    whole = [entry for entry in ranks if entry[0] < _BY_A_WORD]
    return [at for _, at in sorted(whole or ranks)]


def unit_in(heading: str) -> str | None:
    """Return the unit that a heading names, as it is spelt there."""
    if _RATE.search(heading):
        return None
    words = words_of(re.sub(r"['\u2019]s\b", "", heading))
    if heading.endswith("(s)") and heading[-4:-3].isalpha() and not _is_of_time(words):
        words.pop()
    # In "Min distance" and "T shirts" the first word is no unit.
    words = words[len(words) > 1 and words[0] in ("min", "s", "m", "t", "g", "l", "h") :]
    found = [word for word in (*words, *re.findall("[€$£]", heading)) if word in UNITS]
    return found[-1] if found else None


def measure_of(heading: str, in_cells: str | None = None) -> Unit | None:
    """Return the unit of a column, or else what its heading tells of the quantity."""
    words, spelt = words_of(heading), in_cells or unit_in(heading)
    if spelt == "m" and _is_of_time(words):
        return UNITS["min"]
    if spelt is not None:
        return unit_called(spelt)
    if _OF_TIME.search("".join(words)):
        return TIME
    return LENGTH if _OF_LENGTH.search("".join(words)) else None


def _is_of_time(words: list[str]) -> bool:
    return words[:1] == ["service"] or _OF_TIME.search("".join(words)) is not None
