from prover.algebra import LinearMap, Scheme, stage_maps
from prover.algebra.names import factor_names, stage_names
from tests.schemes import classical, strassen


def test_entries_are_named_row_by_row():
    names = factor_names(classical(1, 2, 3))
    assert names["U"].inputs == ("a11", "a12")
    assert names["V"].inputs == ("b11", "b12", "b13", "b21", "b22", "b23")
    assert names["W"] == (("c11", "c12", "c13"), ("m1", "m2", "m3", "m4", "m5", "m6"))


def test_names_stay_distinct_past_nine():
    scheme = classical(11, 11, 1)
    names = stage_names(scheme)
    every = [name for each in names.values() for name in each.inputs + each.rows]
    assert len(set(every)) == len(every)
    assert all(name.isidentifier() for name in every)
    for factor, stage in stage_maps(scheme).items():
        assert (len(names[factor].inputs), len(names[factor].rows)) == (stage.inputs, len(stage.rows))


def test_subjects_without_a_shape_are_numbered():
    scheme = strassen()
    assert stage_names(Scheme(scheme.u, scheme.v, scheme.w, None))["W"].rows == ("c1", "c2", "c3", "c4")
    assert stage_names(LinearMap.from_dense([[1, 1]])) == {"F": (("x1", "x2"), ("y1",))}
