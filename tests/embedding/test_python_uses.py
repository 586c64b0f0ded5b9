"""Repeats and the nearest sum in Python."""

import pickle
import random
from decimal import Decimal

import numpy as np
import pytest
from sumforge import Query, read_values


def test_a_value_comes_as_often_as_it_is_used():
    query = Query(4, 4, repeat="any")
    assert list(query) == [(1, 1, 1, 1), (1, 1, 2), (2, 2), (1, 3), (4,)]
    assert query.rank([2, 1, 1]) == 1
    assert set(query.sample(50, seed=1)) == set(query)
    assert list(pickle.loads(pickle.dumps(query))) == list(query)
    assert list(Query([7, 2], 13, repeat=5).subsets(labels="ab")) == [("a", "b", "b", "b")]


def test_blocks_give_the_uses():
    query = Query(45, 45, repeat="any")
    uses = np.concatenate([query.uses(block) for block in query.blocks()])
    assert uses.shape == (89134, 45)
    assert (uses @ np.arange(1, 46) == 45).all()
    assert len(np.unique(uses, axis=0)) == len(uses)
    plain = Query(3, 3)
    assert plain.uses(next(plain.blocks())).tolist() == [[1, 1, 0], [0, 0, 1]]


def test_a_subset_may_be_wider_than_a_batch():
    query = Query(65536, length=5, repeat="any")
    assert next(query.blocks()).shape[1] > 2048
    assert next(iter(query)) == (1,) * 5


@pytest.mark.parametrize(
    "repeat", [[2, "any", 0], np.array([2.0, np.inf, 0.0]), (Decimal(2), 9, 0)]
)
def test_each_position_may_have_its_own_number(repeat):
    assert sorted(Query([1, 2, 3], 6, repeat=repeat)) == [(1, 1, 2, 2), (2, 2, 2)]


@pytest.mark.parametrize(
    "repeat",
    [-1, 1.5, "often", [1, 2], [], [1, 2, float("nan")], True, None, {1: 2, 2: 1, 3: 1}, {1, 2, 3}],
)
def test_a_bad_number_of_uses_is_refused(repeat):
    with pytest.raises((ValueError, TypeError), match="repeat"):
        Query([1, 2, 3], 6, repeat=repeat)


def test_a_file_gives_the_numbers(tmp_path):
    (tmp_path / "stock.csv").write_text("amount,stock\n2.5,2\n1.0,any\n")
    values, _, repeat = read_values(tmp_path / "stock.csv", repeat_column="stock")
    assert repeat == [2, "any"]
    assert Query(values, 10, repeat=repeat).count() == 2


@pytest.mark.filterwarnings("error")
def test_the_nearest_subsets():
    assert sorted(Query([8, 12, 30], nearest=10)) == [(8,), (12,)]
    assert Query([0.1, 0.5, 0.7], (None, 0.55), nearest=0.59).count_by("sum") == {Decimal("0.5"): 1}
    assert list(Query(3, nearest="99.5")) == [(1, 2, 3)]


@pytest.mark.filterwarnings("ignore:proving the nearest sum may take")
def test_the_best_so_far_comes_before_the_time_limit_is_raised():
    dice = random.Random(1)
    query = Query([dice.randrange(10**29) for _ in range(100)], nearest=2 * 10**30)
    subsets = query.subsets(time_limit=0.2)
    with pytest.raises(TimeoutError, match=f"{sum(next(subsets))}, is unproved"):
        next(subsets)


@pytest.mark.parametrize("method", [Query.matrix, Query.uses])
@pytest.mark.parametrize("repeat", [1, 3])
def test_a_block_of_another_width_is_refused(method, repeat):
    narrow, wide = Query(10, 9, repeat=repeat), Query(100, 9, repeat=repeat)
    for query, other in [(narrow, wide), (wide, narrow)]:
        assert method(query, next(query.blocks())).shape[1] in (10, 100)
        with pytest.raises(ValueError, match="words in a row"):
            method(query, next(other.blocks()))


def test_the_statistics_of_a_listing_have_its_plan():
    query = Query([5, 4, 9, 11], 9)
    plans = []
    for options in ({}, {"shard": (1, 2)}, {"algorithm": "mitm"}):
        list(query.subsets(**options))
        plans.append(query.stats.plan)
    assert plans[0] == plans[1] != plans[2]
    query.count()
    assert query.stats.plan is None
