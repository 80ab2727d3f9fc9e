#include "test.h"

#include "check/led_meter.h"

TEST(Meter, PartPeriodsCountOnlyInMeanAndGap)
{
    /* Low until 5, then for 25 of every 100 from 40 on. */
    static const uint64_t edges[] = {5, 40, 65, 140, 165, 240, 265};
    struct meter meter = meter_begin(0, true);
    for (size_t i = 0; i < COUNT(edges); i++)
        meter_level(&meter, edges[i], i % 2);
    const struct quantities measured = meter_end(&meter, 400);
    assert_int_equal(measured.value[PERIOD], 100);
    assert_int_equal(measured.value[DUTY], 25 * PPM_PER_PERCENT);
    assert_int_equal(measured.value[MEAN], 20 * PPM_PER_PERCENT);
    assert_int_equal(measured.value[GAP], 135);
}

TEST(Meter, OneFallIsNoPeriod)
{
    struct meter meter = meter_begin(0, false);
    meter_level(&meter, 10, true);
    const struct quantities measured = meter_end(&meter, 20);
    assert_false(measured.present[PERIOD] || measured.present[DUTY]);
    assert_int_equal(measured.value[MEAN], 50 * PPM_PER_PERCENT);
}

TEST(Meter, Tolerances)
{
    assert_true(quantity_agrees(PERIOD, 1010, 1000));
    assert_false(quantity_agrees(PERIOD, 1011, 1000));
    assert_false(quantity_agrees(GAP, 989, 1000));
    assert_true(quantity_agrees(DUTY, 499000, 500000));
    assert_false(quantity_agrees(MEAN, 498999, 500000));
}
