from lightship.mass import Mass, sum_masses


def test_moments_are_summed():
    # LCG (900 × 50 + 100 × 10) / 1000, KG (900 × 6 + 100 × 4) / 1000, TCG 100 × 2 / 1000
    assert sum_masses([Mass(900, 50, 6), Mass(100, 10, 4, 2)]) == Mass(1000, 46, 5.8, 0.2)


def test_a_centre_is_unknown_if_a_part_with_weight_lacks_it():
    assert sum_masses([Mass(900, 50, 6), Mass(100, lcg_m=10), Mass(0)]) == Mass(1000, 46)
    assert sum_masses([]) == Mass(0)
