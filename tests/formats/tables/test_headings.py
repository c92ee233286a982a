from tests.formats.examples import load


def test_wide_gaps_part_names_of_several_words():
    assert load("   Stay silent   Confess\nTop 3,3 0,5\nLow 5,0 1,1").columns == ("Stay silent", "Confess")
