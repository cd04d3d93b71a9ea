"""What a column's heading says that it holds, in many languages."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from unicodedata import combining, normalize

# The first of each list is the best. A phrase has its words run together.
_HEADINGS = {
    "lat": "lat latitude breite breitengrad latitud latitudine latitudinea breedtegraad breddgrad "
    "breddegrad szerokosc sirka szelesseg leveysaste enlem lintang широта 纬度 緯度 위도 πλατος",
    "lon": "lon lng long longitude langengrad laengengrad lange laenge longitud longitudine "
    "longitudinea lengtegraad langdgrad lengdegrad dlugosc delka hosszusag pituusaste boylam "
    "bujur долгота довгота 经度 経度 經度 경도 μηκος",
    "x": "x xcoord coordx xcoordinate easting rechtswert xpos posx",
    "y": "y ycoord coordy ycoordinate northing hochwert ypos posy",
    "name": "name names place customer client store shop site stop location label city cities town "
    "title ort stadt kunde nom ville lieu nombre ciudad lugar cliente nome citta cidade naam "
    "plaats stad navn namn nazwa miasto nazev mesto nev varos denumire nume oras isim ad adi sehir "
    "nimi название имя город 名称 名前 城市 이름 address adresse direccion",
    "id": "id no nr num number index idx code ref node #",
    "depot": "depot isdepot",
    "demand": "demand demands load bedarf nachfrage demande demanda domanda",
    "service": "service servicetime servicecost serviceminutes servicemin servicezeit",
    "skip_cost": "skipcost skipcosts penalty prize",
    "allowed": "allowed allowedsalesmen allowedvehicles alloweddrivers",
    "from": "from origin source src start fromcity fromid von de desde origen origine origem da "
    "depart van fra fran od z nereden откуда из 起点",
    "to": "to destination dest dst target end tocity toid nach ziel bis a hasta destino "
    "destinazione para vers arrivee naar til till do nereye куда в 终点",
    "cost": "cost costs distance dist duration time km kilometres kilometers miles metres meters "
    "minutes min mins seconds hours price fare weight length kosten entfernung distanz dauer zeit "
    "cout duree temps coste costo distancia tiempo distanza tempo custo afstand koszt odleglosc "
    "mesafe расстояние стоимость 距离",
    "salesman": "salesman salesmen salesperson driver vehicle van truck rep agent technician "
    "courier fahrer fahrzeug chauffeur vendeur vehicule conductor vendedor vehiculo autista",
    "leg": "leg step slot",
    "facility": "facility mode transport",
    "limit": "limit facilitylimit",
    "stops": "stops visits numberofstops nstops stopps halte arrets paradas",
    "min_stops": "minstops stopsmin least leaststops minimumstops min",
    "max_stops": "maxstops stopsmax most moststops maximumstops max",
    "start": "start base depot home startcity startsat from",
    "end": "end finish endcity endsat to ende ziel",
    "capacity": "capacity maxload kapazitat kapazitaet capacite capacidad capacita capacidade",
    "max_cost": "maxcost maximumcost costlimit routelimit maxdistance maxkm maxtime maxduration",
    "factor": "factor costfactor faktor facteur",
    "total": "total totals sum summe gesamt average mean suma totale итого",
}
# These are known by one word among several, as in "Customer latitude".
_BY_ANY_WORD = ("lat", "lon", "x", "y", "name", "id", "from", "to", "cost")
_TOO_COMMON = ("long", "lange", "laenge", "a", "de", "da", "do", "z", "van", "ad", "no", "min", "в")
_UNITS = re.compile(r"\b(km|mi|miles|m|metres|meters|min|minutes|s|seconds|h|hours|eur|usd|gbp)\b")
_BY_A_WORD = 1000


def _folded(text: str) -> str:
    letters = normalize("NFKD", text.casefold().translate(str.maketrans("ıłø", "ilo")))
    return "".join(letter for letter in letters if not combining(letter))


_KNOWN = {role: _folded(headings).split() for role, headings in _HEADINGS.items()}


def words_of(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+|^#$", _folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100])))


@lru_cache(maxsize=4096)
def fit(heading: str, role: str) -> int | None:
    """Return how well a heading names a role, from 0 for the best, or None if it does not."""
    known = _KNOWN[role]
    words = words_of(re.sub(r"(?<=\S)\s*[(\[].*", "", heading[:100]))
    if "".join(words) in known:
        return known.index("".join(words))
    if role not in _BY_ANY_WORD or len(words) > 4:
        return None
    telling = [word for word in words_of(heading) if word in known and word not in _TOO_COMMON]
    return _BY_A_WORD + min(map(known.index, telling)) if telling else None


def best_columns(headings: Sequence[str], role: str, among: Collection[int]) -> list[int]:
    """Return the columns whose whole heading names the role, or else one word of it."""
    fits = [(rank, at) for at in among if (rank := fit(headings[at], role)) is not None]
    whole = [entry for entry in fits if entry[0] < _BY_A_WORD]
    return [at for _, at in sorted(whole or fits)]


def unit_in(heading: str) -> str | None:
    found = _UNITS.search(" ".join(words_of(heading)))
    return found[1] if found else None
