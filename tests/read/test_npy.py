"""NumPy's files."""

import struct

import pytest

import lexitour


def test_a_header_too_deep_for_the_parser_is_damage(saved):
    header = b"{'shape': " + b"-" * 9000 + b"1}\n"
    path = saved(b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header, "costs.npy")
    with pytest.raises(lexitour.InputError, match="is damaged"):
        lexitour.read(path)
