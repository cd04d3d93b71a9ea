"""Lists of places."""

import io

import pytest

import lexitour

NAMES = ("London", "New York", "Lima")
POINTS = [[51.5, -0.125], [40.75, -74.0], [-12.05, -77.05]]
ROWS = "London,51.5,-0.125\nNew York,40.75,-74\nLima,-12.05,-77.05\n"
CLEAN = "name,lat,lon\n" + ROWS


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        " NAME , Latitude (deg) , LONGITUDE\n" + ROWS,
        "Ort,Breitengrad,Längengrad\n" + ROWS,
        "Город,Широта,Долгота\n" + ROWS,
        "地点,纬度,经度\n" + ROWS,
        "customerName,customerLat,customer_lng\n" + ROWS,
        "Tour of 3 May 2027\nPlanned by,the office\n\n" + CLEAN + "\nSource: our list\n",
        "# exported\n" + CLEAN + "# end\n",
        CLEAN.replace("\nLima", "\n,,\nname,lat,lon\nLima"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " ").replace(".", ","),
        CLEAN.replace("-", "\u2212"),
        ",lon,,name,lat\n,-0.125,,London,51.5\n,-74,,New York,40.75\n,-77.05,,Lima,-12.05\n",
        "London,51.5 N,0.125 W\nNew York,40.75N,74.0W\nLima,12.05 S,77.05 W\n",
        "London,W 0.125,N 51.5\nNew York,W 74,N 40.75\nLima,W 77.05,S 12.05\n",
        "London;51°30'N;0°7'30\"W\nNew York;40° 45′ N;74°W\nLima;12°3'0''S;77 3 0 W\n",
        'name,where\nLondon,"51.5, -0.125"\nNew York,"40.75,-74.0"\nLima,"(-12.05, -77.05)"\n',
        "WKT,name\nPOINT(-0.125 51.5),London\nPOINT(-74 40.75),New York\nPOINT(-77.05 -12.05),Lima",
    ],
)
def test_the_same_places(read, content):
    problem = read(content)
    assert (problem.cities, problem.metric) == (NAMES, "haversine")
    assert problem.points.tolist() == [pytest.approx(point) for point in POINTS]


def test_one_line_says_what_was_understood(read):
    problem = read("Beijing;116.46;39.92\nLhasa;91.11;29.97\n")
    assert problem.points.tolist() == [[39.92, 116.46], [29.97, 91.11]]
    assert problem.understood == (
        "2 places; longitude is column 2, latitude column 3; great-circle km; "
        "the depot is 'Beijing'"
    )


@pytest.mark.parametrize(
    "content", ["x,y\n0,0\n30,40\n5,7\n", "0 0\n30 40\n5 7\n", "1,0,0\n2,30,40\n3,5,7\n"]
)
def test_points_in_a_plane(read, content):
    problem = read(content)
    assert (problem.points.tolist(), problem.metric) == ([[0, 0], [30, 40], [5, 7]], "euclidean")


def test_on_the_globe_x_is_the_longitude(read):
    assert read("x,y\n2.3,48.8\n1,2\n", metric="haversine").points[0].tolist() == [48.8, 2.3]


def test_unnamed_degrees_are_not_guessed(read, refused):
    assert "--columns lat=2,lon=3 or lon=2,lat=3 or x=2,y=3" in refused(ROWS)
    assert read(ROWS, columns={"lat": 2, "lon": 3}).points.tolist() == POINTS
    assert read(ROWS, columns={"lon": 2, "lat": 3}).points[:, ::-1].tolist() == POINTS
    assert read(ROWS, columns={"x": 2, "y": 3}).metric == "euclidean"
    assert "nothing tells" in refused("A,1.5,2.5\nB,95.5,60.5\nC,40.5,3.5\n")


def test_a_repeated_name(read, refused):
    content = CLEAN + "lima ,40.7,-84.1\n"
    assert "row 5, 'name': 'lima' is also in row 4. Use --repeats keep" in refused(content)
    assert len(read(content, repeats="keep").cities) == 4
    assert read(content, repeats="first").points.tolist() == POINTS
    assert read("id,name,x,y\n7,Shop,0,0\n8,Shop,1,1\n", depot="8").depot == 1


def test_columns_for_the_team_rules(read):
    problem = read(
        "Name;X;Y;Demand;Service time;Skip cost;Allowed;Depot\n"
        "A;1;0;2,5;10;;van 1;\nB;0;0;;;;;yes\nC;2;0;4;0;99;Van 1, Van 2;no\n",
        team=io.StringIO("name,capacity\nVan 1,9\nVan 2,9\n"),
    )
    assert (problem.depot, problem.demands, problem.service) == (1, (2.5, 0, 4), (10, 0, 0))
    assert (problem.skip_costs, problem.allowed) == ((None, None, 99), ((0,), None, (0, 1)))


def test_a_column_of_words_is_no_rule(read):
    assert read("name,x,y,service\nA,0,0,express\nB,1,1,standard\n").service is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "Oz,123.4,5\n", "row 5, 'lat': 123.4 is not between -90 and 90."),
        (CLEAN + "Oz,,\n", "missing in 1 place: row 5 ('Oz')."),
        (CLEAN + "Oz\n", "missing in 1 place: row 5 ('Oz')."),
        (CLEAN + "Oz,1,far\n", "row 5, 'lon': 'far' is no usable longitude."),
        (CLEAN + "Oz,1.5 E,2.5 N\n", "row 5, 'lat': '1.5 E' is not a latitude."),
        (CLEAN + "Oz,48,85,2,35\n", "row 5: there are 5 cells, but 3 headings."),
        (CLEAN + '"Oz,1,2\nUr,3,4\n', 'row 5: a quote (") is not closed'),
        ("name,lat,lon\n", "there is a header, but no row below it."),
        ("name,lat,latitude,lon\nA,1,2,3\n", "Choose one: --columns lat=lat."),
        ("A,1.5,2.5,3.5\nB,4.5,5.5,6.5\n", "Say which two are coordinates"),
        ("name,x,y,demand\nA,0,0,1\nB,1,1,-2\n", "row 3, 'demand': '-2' is below 0."),
        ("name,x,y,depot\nA,0,0,1\nB,1,1,1\n", "a second place is marked as the depot"),
        ("name,demand\nA,1\nB,2\n", "the places have no coordinates."),
    ],
)
def test_malformed_list(refused, content, message):
    assert message in refused(content)


def test_a_column_that_is_not_there(refused):
    assert "no table here has a column 'Tonnes' for demand" in refused(
        CLEAN, columns={"demand": "Tonnes"}
    )


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Zürich Genève Málaga Tromsø Malmö"),
        ("cp1250", "Łódź Kraków Gdańsk"),
        ("iso8859-2", "Łódź Śrem Elbląg"),
        ("cp1254", "İSTANBUL AĞRI MUĞLA"),
        ("cp1251", "Москва Казань Тверь"),
        ("cp1253", "Αθήνα Πάτρα Λάρισα"),
        ("mac-roman", "München Köln Gießen"),
        ("cp932", "東京 大阪 さいたま"),
        ("gb18030", "北京 上海 广州"),
        ("cp949", "서울 부산 인천"),
        ("utf-16-le", "東京 Zoë"),
    ],
)
def test_names_in_a_code_page(read, encoding, names):
    content = "name,x,y\n" + "".join(f"{name},1,2\n" for name in names.split())
    assert read(content.encode(encoding)).cities == tuple(names.split())


def test_a_named_encoding_is_obeyed(read, refused):
    content = "name,x,y\nGdańsk,0,0\n".encode("cp1250")
    assert read(content, encoding="cp1250").cities == ("Gdańsk",)
    assert "'klingon' is not known" in refused(content, encoding="klingon")


def test_streams_of_bytes_and_of_text():
    assert lexitour.read(io.BytesIO(CLEAN.encode("utf-16"))).cities == NAMES
    assert lexitour.read(io.StringIO(CLEAN)).cities == NAMES
