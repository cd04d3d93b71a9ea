"""How much of a slice each side engine gets. It takes that share, and returns what is left."""

# A proof with so small a gap may well end.
SMALL_GAP = 0.03
# After so much work better plans are rare.
WORK_PER_CITY_FOR_A_GOOD_PLAN = 20_000_000
# Up to this size proofs are common. The clock must not shape them, or plans would not repeat.
MOST_CITIES_UNTIMED = 100
