from fractions import Fraction

from lexitour import Problem
from lexitour.paper.alphabet import build_alphabet
from lexitour.problem import data_of


def letters(problem):
    alphabet = build_alphabet(data_of(problem))
    return [alphabet.letter(position) for position in range(len(alphabet))]


def test_letters_rise_by_cost_then_by_row_column_and_layer():
    problem = Problem([[[0, 5], [5, 0]], [[0, 5], [2, 0]]], by="facility")
    assert letters(problem) == [(2, 1, 0, 1), (5, 0, 1, 0), (5, 0, 1, 1), (5, 1, 0, 0)]


def test_legs_that_no_route_can_take_have_no_letter():
    problem = Problem([[[0, 1], [2, 0]], [[0, 3], [4, 0]], [[0, 5], [6, 0]]], by="leg")
    assert letters(problem) == [(1, 0, 1, 0), (4, 1, 0, 1)]


def test_a_salesman_who_may_stay_home_has_a_letter_for_it():
    problem = Problem([[[0, 1], [2, 0]]] * 2, by="salesman", stops=[1, 0])
    assert letters(problem) == [(0, 0, 0, 1), (1, 0, 1, 0), (2, 1, 0, 0)]
    assert build_alphabet(data_of(problem)).word_length == 3


def test_least_sum_is_none_when_too_few_letters_are_left():
    alphabet = build_alphabet(data_of(Problem([[0, 1, 2], [3, 0, 4], [5, 6, 0]])))
    assert alphabet.least_sum(3, 3) == 4 + 5 + 6
    assert alphabet.least_sum(4, 3) is None


def test_fractions_are_scaled_exactly_and_unscaled_downwards():
    assert build_alphabet(data_of(Problem([[0, 0.25], [1.5, 0]]))).scale == 4
    alphabet = build_alphabet(data_of(Problem([[0, 0.1], [0.2, 0]])))
    total = alphabet.least_sum(0, 2)
    assert Fraction(total, alphabet.scale) == Fraction(0.1) + Fraction(0.2)
    assert alphabet.unscaled(total) == 0.3 < 0.1 + 0.2
