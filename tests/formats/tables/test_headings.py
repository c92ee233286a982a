from tests.formats.examples import load


def test_wide_gaps_part_names_of_several_words():
    assert load("   Stay silent   Confess\nTop 3,3 0,5\nLow 5,0 1,1").columns == ("Stay silent", "Confess")


def test_a_square_table_names_its_rows_after_its_header():
    assert load("Hawk,Dove\n-1,2\n0,1", symmetric=True).rows == ("Hawk", "Dove")
    assert load("Hawk,Dove\n-1,2\n0,1", zero_sum=True).rows == ("Hawk", "Dove")
    assert load("Hawk,Dove\n-1,2", zero_sum=True).rows == ()
