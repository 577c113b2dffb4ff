"""Each tab is made once: a new OpenGL window costs far more than any test."""

import pytest

from app.views import DecoderTab, ResultTab, SpacesTab
from tests.views.driving import Driver


def _opened(kind):
    tab = kind()
    tab.resize(1200, 520)
    yield tab
    tab.close()
    tab.deleteLater()


@pytest.fixture(scope="module")
def result_tab(qapp):
    yield from _opened(ResultTab)


@pytest.fixture(scope="module")
def spaces_tab(qapp):
    yield from _opened(SpacesTab)


@pytest.fixture(scope="module")
def decoder_tab(qapp):
    yield from _opened(DecoderTab)


@pytest.fixture
def result(qtbot, result_tab):
    driver = Driver(result_tab)
    result_tab.edited.connect(driver.note_edit)
    yield driver
    result_tab.edited.disconnect(driver.note_edit)
    result_tab.set_solution(None)
    result_tab.set_editable(True)
    for switch in (
        result_tab.together,
        result_tab.spaces,
        result_tab.viewer.cutting,
        result_tab.viewer.orthographic,
    ):
        if switch.isChecked():
            switch.trigger()
    result_tab.viewer.solid.look_from("Corner")


@pytest.fixture
def spaces(qtbot, spaces_tab):
    return Driver(spaces_tab)


@pytest.fixture
def decoder(qtbot, decoder_tab):
    yield Driver(decoder_tab)
    decoder_tab.set_problem(None)
