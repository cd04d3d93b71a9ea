"""Which columns are the coordinates, in which order, and with which sign."""

import pytest

from tests.helpers.sheet_files import lines, stream

POINTS = [[51.5, -0.125], [-12.05, -77.05]]
COSTS = lines(",A,B / A,0,1 / B,2,0")


@pytest.mark.parametrize(
    "content",
    [
        "Name,Customer Lat,Customer Long,Sales / A,51.5,-0.125,1.5 / B,-12.05,-77.05,2.5",
        "Name,Lat,Sales,Garis / A,51.5,1.5,-0.125 / B,-12.05,2.5,-77.050",
        'Name,"Position (lon, lat)" / A,"-0.125, 51.5" / B,"-77.05, -12.05"',
        'Name,GPS lnglat / A,"-0.125, 51.5" / B,"-77.05, -12.05"',
        'Name,Position [lat/long] / A,"51.5, -0.125" / B,"-12.05, -77.05"',
        "Name,Latitude (N),Longitude (W) / A,51.5,0.125 / B,-12.05,77.05",
        "Name,Latitude,Longitude °W / A,51.5,-0.125 / B,-12.05,-77.05",
        "Name,LAT_N,LONG_W / A,51.5,0.125 / B,-12.05,77.05",
        "Name,Lat (N/S),Lon (E/W) / A,51.5,-0.125 / B,-12.05,-77.05",
        "Name,Customer's lat,Lon (west is negative) / A,51.5,-0.125 / B,-12.05,-77.05",
        "Name,Lat,N/S,Lon,E/W / A,51.5,N,0.125,W / B,12.05,S,77.05,W",
        "Name,Lat,Lon,Lat dir,Lon dir / A,51.5,0.125,north,west / B,12.05,-77.05,south,west",
        "Name,Lat,Dir,Lon,Dir / A,51.5,N,0.125,W / B,12.05,S,77.05,W",
        "0.125,W,51.5,N,A / 77.05,W,12.05,S,B",
        "A 51.5 N 0.125 W / B 12.05 S 77.05 W",
        "Nombre;Latitud;Longitud / A;51,5 N;0,125 O / B;12,05 S;77,05 O",
        "Name,WKT / A,SRID=4326;POINT Z (-0.125 51.5 9) / B,SRID=4326;POINT Z (-77.05 -12.05 9)",
    ],
)
def test_the_same_points(read, content):
    problem = read(lines(content))
    assert (problem.cities, problem.metric) == (("A", "B"), "haversine")
    assert problem.points.tolist() == POINTS


@pytest.mark.parametrize(
    ("content", "point", "note"),
    [
        ("Ort;Breite;Länge / A;52°30' N;13°30' O", [52.5, 13.5], "O is read as east"),
        ("name,lat,lon / A,48.5 N,4.5 O / B,48.5 N,2.5 E", [48.5, -4.5], "O is read as west"),
        ("name,Lat (S),lon / A,33.5,151.5", [-33.5, 151.5], "'Lat (S)' is read as south"),
        ("name,lat,lon,Area / A,1.5,2.5,W / B,2.5,1.5,E", [1.5, 2.5], "'Area' is not read as the"),
    ],
)
def test_a_sign_is_not_chosen_in_silence(read, content, point, note):
    problem = read(lines(content))
    assert problem.points[0].tolist() == point
    assert note in problem.understood


@pytest.mark.parametrize(
    "content",
    [
        "name,geometry / A,POINT (530000 180000.5) / B,POINT (1 2)",
        'name,Position (y/x) / A,"180000.5, 530000.0" / B,"2.0, 1.0"',
    ],
)
def test_projected_points_in_one_cell(read, content):
    problem = read(lines(content))
    assert (problem.metric, problem.points[0].tolist()) == ("euclidean", [530000, 180000.5])


@pytest.mark.parametrize(
    "content",
    [
        "Name,Zip,Phone / A,10115,5551234 / B,80331,5554321",
        "Name,Price,Weight / A,120.55,3.25 / B,99.95,4.75",
    ],
)
def test_other_numbers_are_no_coordinates(read, refused, content):
    assert "the places have no coordinates. Name their columns" in refused(lines(content))
    beside = read(COSTS, places=stream(content))
    assert beside.points is None
    assert "the places have no coordinates" in beside.understood
    assert read(lines(content), columns={"x": 2, "y": 3}).metric == "euclidean"


def test_whole_numbers_without_headings_are_no_coordinates_beside_costs(read):
    assert read(COSTS, places=stream("A,10115,5551234 / B,80331,5554321")).points is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Name,Lat,Sales / A,51.5,12.5 / B,52.5,7.5", "no column is known to be the longitude"),
        ("Name,Lat,Lon (W) / A,51.5,0.5 / B,48.5,-2.5", "says west, but has both signs"),
        ("Name,Lat,NS,Lon / A,-51.5,N,0.5", "row 2, 'Lat': this is below 0, but marked N."),
        ("name,lat,lon,notes,phone / A,48,85,2,35", "row 2: 48,85 may be one number"),
        ("name,lat,lon,owner,phone / A,48,8566,-0,35,, / B,1.5,2.5,,", "48,8566 may be one number"),
        ("name,lat,lon,, / A,48,85,2,35", "48,85 may be one number"),
        ("name,x,y,a,b / A,1,5,2,5,,", "1,5 may be one number"),
        ("name,x,y,demand,note / A,1.5,2.5,3,5", "3,5 may be one number"),
        ("from,to,km,comment / A,B,12,5 / B,C,7,", "12,5 may be one number"),
    ],
)
def test_doubtful_figures(refused, content, message):
    assert message in refused(lines(content))


def test_whole_numbers_beside_each_other_are_read(read):
    assert read(lines("name,x,y,zip / A,1,5,10115, / B,2,6,80331,")).points[0].tolist() == [1, 5]
    coarse = read(lines("name,lat,lon,a,b / A,48,85,2,35"), decimal="point")
    assert coarse.points.tolist() == [[48, 85]]


@pytest.mark.parametrize(
    "header",
    [
        *("名称,纬度,经度", "Název,Šířka,Délka", "Navn,Breddegrad,Længdegrad"),
        *("Naam,Breedtegraad,Lengtegraad", "Name,Latitude,Longitude", "Nimi,Leveysaste,Pituusaste"),
        *("Nom,Latitude,Longitude", "Ort,Breite,Länge", "Όνομα,Γεωγραφικό πλάτος,Γεωγραφικό μήκος"),
        *("Név,Szélesség,Hosszúság", "Nama,Lintang,Bujur", "Nome,Latitudine,Longitudine"),
        *(
            "名前,緯度,経度",
            "이름,위도,경도",
            "Navn,Breddegrad,Lengdegrad",
            "Nome,Latitude,Longitude",
        ),
        *("Nazwa,Szerokość geograficzna,Długość geograficzna", "Nume,Latitudine,Longitudine"),
        *("Название,Широта,Долгота", "Nombre,Latitud,Longitud", "Namn,Breddgrad,Längdgrad"),
        *("İsim,Enlem,Boylam", "Назва,Широта,Довгота"),
    ],
)
def test_headings_in_each_language(read, header):
    problem = read(lines(f"zz,{header} / other,A,1.5,2.5"))
    assert (problem.cities, problem.points.tolist()) == (("A",), [[1.5, 2.5]])


@pytest.mark.parametrize(
    ("content", "options", "is_doubted"),
    [
        ("7,Rue X,98000,Monaco / 12,Rue Y,98000,Monaco / 3,Quai Z,6000,Nice", {}, True),
        ("Ringweg,7,10115,Berlin / Ufer,120,14467,Potsdam / Markt,3,10117,Berlin", {}, True),
        ("7,Rue X,98000 / 12,Rue Y,98000 / 3,Quai Z,6000", {"columns": {"x": 1, "y": 3}}, False),
        ("A,7,98 / B,12,980 / C,3,6000", {}, False),
        ("7,98000 / 12,98000 / 3,6000", {}, False),
        ("x,name,y / 7,A,98000 / 12,B,98000 / 3,C,6000", {}, False),
    ],
)
def test_an_address_without_a_header_is_doubted_as_a_point(read, content, options, is_doubted):
    kinds = [warning.kind for warning in read(lines(content), **options).warnings]
    assert kinds == ["address_as_point"] * is_doubted
