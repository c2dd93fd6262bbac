"""IR types as Python annotations."""

from gridwire_gen.render.annotations import union


def test_python_can_compile_a_union_of_thousands():
    assert eval(union([str(1 << bit) for bit in range(4000)])) == 2**4000 - 1
