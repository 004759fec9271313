import numpy as np
import pytest

from dagmapview.base.arrays import distinct


@pytest.mark.parametrize("count", [0, 5, 20_000])
@pytest.mark.parametrize(("least", "most"), [(0, 99), (0, 2**32 - 1), (0, 2**32), (-1, 5000)])
def test_distinct_equals_numpys_unique_at_the_ends_of_32_bits(count, least, most):
    values = np.r_[most, least, np.random.default_rng(0).integers(least, most, count)][:count]
    found = distinct(values)
    assert (found.tolist(), found.dtype) == (np.unique(values).tolist(), values.dtype)
