"""Scores, groups, a modulus and tolerances with sides, from Python."""

import itertools
import pickle
import random
from decimal import Decimal
from pathlib import Path

import pytest
from sumforge import Query, match, read_values

PLAYERS = Path(__file__).resolve().parents[2] / "docs/examples/players.csv"


def test_a_file_gives_its_groups_and_scores():
    rules = ["Position=1", "Position:back=2"]
    salaries, names, each, points = read_values(
        PLAYERS, column="Salary", id_column="Name", each=rules, score_column="Points"
    )
    query = Query(salaries, (None, 22000), each=each, maximize=points, labels=names)
    rows = range(len(names))
    line_ups = [
        (k, *backs, f)
        for k in rows[:2]
        for backs in itertools.combinations(rows[2:5], 2)
        for f in rows[5:]
    ]
    line_ups = [team for team in line_ups if sum(salaries[i] for i in team) <= 22000]
    line_ups.sort(key=lambda team: -sum(points[i] for i in team))
    assert list(query) == [tuple(names[i] for i in team) for team in line_ups]
    assert len(query) == len(line_ups)
    assert list(pickle.loads(pickle.dumps(query))) == list(query)
    assert query[1] in query
    assert query.rank(query[2]) == 2


def test_the_keys_and_their_text():
    assert Query(10, 10, maximize="length")[0] == (1, 2, 3, 4)
    assert Query([0.1, 0.25, 0.4], around=0.3, length=(1, None))[2] == (0.4,)
    assert Query(3, minimize=[0.5, -1, -0.25])[:2] == [(2, 3), (2,)]
    query = Query(4, 1, tolerance=(0, "100%"), each=[(list("aabb"), {"b": 1})], modulo=3)
    assert repr(query) == (
        "Query(4, sum=1, tolerance='0..100%', "
        "each=[(['a', 'a', 'b', 'b'], None, {'b': (1, 1)})], modulo=3)"
    )


def test_groups_go_by_equal_keys():
    assert list(Query(3, each=[([1, 1.0, "x"], {1: 2, "x": 0})])) == [(1, 2)]
    assert Query(6, each=[([p % 2 for p in range(6)], (1, 2))]).count() == 36


def test_remainders_and_lengths_by_element():
    assert Query(4, modulo=3).count_by("sum") == {0: 6, 1: 6, 2: 4}
    assert Query(3, (3, 4)).count_by("length,element") == {
        (1, 3): 1,
        (2, 1): 2,
        (2, 2): 1,
        (2, 3): 1,
    }


def test_a_tolerance_is_a_share_or_a_pair():
    assert Query([98, 101, 103], 100, tolerance="1%").count() == 1
    assert Query([98, 101, 103], 100, tolerance=(-2, 1.5)).count() == 2
    statuses = [each.status for each in match([103, 48], [100, 50], tolerance=(0, "3%"))]
    assert statuses == ["only", "unmatched"]


def test_the_time_limit_yields_the_best_found_first():
    dice = random.Random(2)
    caps = [[dice.randint(1, 1000) for _ in range(300)] for _ in range(25)]
    scores = [sum(row) // 25 + dice.randint(0, 100) for row in zip(*caps, strict=True)]
    query = Query(300, also=[(cap, (None, 75000)) for cap in caps], maximize=scores)
    subsets = query.subsets(limit=1, time_limit=0.5)
    best = next(subsets)
    with pytest.raises(TimeoutError, match="no subset is proved"):
        next(subsets)
    assert all(sum(cap[p - 1] for p in best) <= 75000 for cap in caps)
    assert query.stats.proved_subsets == 0
    assert query.stats.score_bound > sum(scores[p - 1] for p in best)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"maximize": "points"}, TypeError, "maximize takes"),
        ({"maximize": [1, 2]}, ValueError, "2 scores for 3 positions"),
        ({"minimize": [1, "x", Decimal(3)]}, ValueError, "score 2"),
        ({"each": ["abc", 1]}, TypeError, "pairs"),
        ({"each": [(["a", "b"], 1)]}, ValueError, "2 names of groups"),
        ({"each": [(["a", "b", "b"], {"c": 1})]}, ValueError, "group 'c'"),
        ({"sum": 3, "tolerance": (None, 1)}, ValueError, "both ends"),
    ],
)
def test_refusals_name_their_cause(options, error, cause):
    with pytest.raises(error, match=cause):
        Query(3, **options).count()
