from itertools import permutations
from random import Random

from lexitour.paper.counts import share_out


def test_places_all_counts_if_any_sharing_does_and_leaves_the_most_room():
    random = Random(0)
    for _ in range(1000):
        ranges = [sorted(random.choices(range(6), k=2)) for _ in range(random.randint(1, 4))]
        counts = random.choices(range(6), k=random.randint(0, len(ranges)))
        rooms = [
            max((most for _, most in order[len(counts) :]), default=0)
            for order in permutations(ranges)
            if all(low <= count <= high for count, (low, high) in zip(counts, order, strict=False))
        ]
        taken = list(zip(ranges, share_out(ranges, counts), strict=True))
        placed = sorted(count for _, count in taken if count is not None)
        assert all(count is None or least <= count <= most for (least, most), count in taken)
        assert (placed == sorted(counts)) == bool(rooms)
        if rooms:
            free = [most for (_, most), count in taken if count is None]
            assert max(free, default=0) == max(rooms)
