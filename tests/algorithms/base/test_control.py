"""Time limits within time limits."""

import time

from windcable.algorithms.base.control import Control


def wait_for_the_stop(control):
    while not control.should_stop:
        time.sleep(0.001)


def test_a_share_of_the_time_ends_before_the_whole():
    control = Control()
    with control.time_limit(1000):
        with control.time_limit(0.001):
            wait_for_the_stop(control)
            with control.with_all_the_time():
                assert (control.should_stop, control.seconds_left > 900) == (False, True)
            assert control.should_stop
        assert not control.should_stop


def test_an_outer_limit_does_not_cut_overtime_short():
    control = Control()
    with control.time_limit(0.05):
        with control.time_limit(0.001):
            wait_for_the_stop(control)
            with control.overtime():
                time.sleep(0.1)
                assert not control.should_stop
        assert control.should_stop
    assert not control.should_stop


def test_cancel_outlasts_overtime_and_every_limit():
    control = Control()
    with control.time_limit(1000):
        control.cancel()
        with control.overtime(), control.with_all_the_time():
            assert control.should_stop
    with control.despite_cancel():
        assert not control.should_stop
    assert control.should_stop
