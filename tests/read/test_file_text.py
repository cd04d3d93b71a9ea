"""Files as editors and systems save them, whatever their format."""

import gzip

import pytest

import lexitour

JSON = '{\n"cities": ["Zoë", "東京"],\n"points": [[0, 0], [3, 4]]\n}\n'
TSPLIB = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"


@pytest.mark.parametrize("text", [JSON, TSPLIB], ids=["json", "tsplib"])
class TestEachFormat:
    @pytest.mark.parametrize("mark", ["", "\ufeff"])
    @pytest.mark.parametrize(
        "encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
    )
    def test_encoding(self, saved, text, mark, encoding):
        expected = lexitour.read(saved(text)).to_dict()
        assert lexitour.read(saved((mark + text).encode(encoding))).to_dict() == expected

    @pytest.mark.parametrize("line_end", ["\r\n", "\r"])
    def test_line_ends(self, saved, text, line_end):
        expected = lexitour.read(saved(text)).to_dict()
        assert lexitour.read(saved(text.replace("\n", line_end) + "\x1a")).to_dict() == expected

    @pytest.mark.parametrize("name", ["a.json", "a.TSP", "a.txt", "a"])
    def test_the_content_picks_the_format(self, saved, text, name):
        assert lexitour.read(str(saved(text, name))).points.tolist() == [[0, 0], [3, 4]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty."),
        (b"\xef\xbb\xbf \n", "the file is empty."),
        (gzip.compress(TSPLIB.encode(), mtime=0), "the file is compressed."),
        (b"PK\x03\x04\x14\x00\x00", "the workbook is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff", "this is neither text, nor a workbook"),
        (b"%PDF-1.7", "this is a PDF."),
        (b"<html><table>", "this is a web page"),
        (b"Dear Sir,\nplease plan our routes.\n", "the format is not known."),
        ("name,x,y\nZo\xeb,0,0\n".encode() * 3 + b"L\xe9a,1,1", "line 7: the text is not UTF-8"),
    ],
)
def test_unusable_content(saved, content, message):
    with pytest.raises(lexitour.InputError, match=f"upload: {message}"):
        lexitour.read(saved(content, "upload"))


@pytest.mark.parametrize(
    ("name", "cause"), [("absent.json", "no such file"), ("", "is a directory"), ("a\0", "null")]
)
def test_unreadable_path(tmp_path, name, cause):
    with pytest.raises(lexitour.InputError, match=f"cannot be read: .*{cause}"):
        lexitour.read(tmp_path / name)


@pytest.mark.parametrize("path", [None, 3, ""])
def test_no_path(path):
    with pytest.raises(lexitour.InputError, match="expected the path of a file"):
        lexitour.read(path)
