import pytest

from nlcodes.verify._engines.decoders.patterns import Patterns


def weight_of(pattern, n, bits):
    return sum(pattern >> bits * i & (1 << bits) - 1 != 0 for i in range(n))


@pytest.mark.parametrize(("n", "bits"), [(1, 1), (9, 1), (4, 2), (3, 3), (1, 4)])
@pytest.mark.parametrize("size", [1, 4, 16, 1024])
def test_batches_hold_each_pattern_once(n, bits, size):
    patterns = Patterns(n, bits)
    for weight in range(n + 2):
        found = []
        for batch in patterns.batches(weight, size):
            listed, columns = patterns.listed(batch), patterns.columns(batch)
            assert 0 < len(listed) == batch.size <= size
            assert listed == [patterns.at(batch, lane) for lane in range(batch.size)]
            assert columns == {
                bit: lanes
                for bit in range(n * bits)
                if (lanes := sum((e >> bit & 1) << lane for lane, e in enumerate(listed)))
            }
            found += listed
        assert sorted(found) == [e for e in range(1 << n * bits) if weight_of(e, n, bits) == weight]
        assert len(found) == patterns.count(weight)
