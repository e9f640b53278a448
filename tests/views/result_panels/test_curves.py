import pytest
from msgspec.structs import replace

from pals_gui.model.laws import Fixed
from pals_gui.model.network import Elements
from pals_gui.views.panels.curves import CurvesPanel
from tests.views.result_panels.gestures import choose, click_action, enter, settle, texts, tick
from tests.views.result_panels.projects import ageing_transformer, four_pole, reliable_transformer, with_edge


def test_a_line_for_each_scenario_with_its_lives(qtbot, show, document):
    page = show(CurvesPanel, "curves", with_edge(ageing_transformer(), "w6", "Double", copies=2))
    assert [line.name for line in page.plot.chart.series] == ["Baseline", "Asymptote, Baseline", "Double"]
    assert texts(page.table)[0][:2] == ["Baseline", "4.20076"]
    assert dict(page.plot.chart.guides)["MTTF"] == pytest.approx(4.200755232)
    enter(page.end, "100")
    ends = [line.text(-1) for line in settle(qtbot, page).plot.chart.series]
    assert ends == ["0.00189893", "0.00181881", "0.00371429"]

    tick(page.table, "Baseline")
    document.edit("Unit", replace(document.study, time_unit="y"))
    assert [line.name for line in settle(qtbot, page).plot.chart.series] == ["Double", "Asymptote"]
    assert page.table.cells.columns[1].title == "MTTF (y)" and page.plot.chart.x.title == "Time t (y)"


def test_the_horizontal_axis_is_respaced_and_refuses_a_bad_range(qtbot, show):
    page = show(CurvesPanel, "curves", reliable_transformer())
    assert page.plot.chart.x.log and page.plot.chart.y.log and "no time to failure" in page.note.text()
    click_action(page.plot, page.plot.log_x)
    chart = settle(qtbot, page).plot.chart
    assert not chart.x.log and chart.places[2] - chart.places[1] == pytest.approx(
        chart.places[-1] - chart.places[-2]
    )
    enter(page.end, "2")
    assert "between 0 and 1" in page.refusal.text()


def test_against_a_parameter_of_the_selected_edge(qtbot, show, document):
    page = show(CurvesPanel, "curves", four_pole())
    document.select(Elements(edges=frozenset({"K2"})))
    choose(settle(qtbot, page).parameter, "p")
    choose(settle(qtbot, page).sides, "RQ")
    enter(page.end, "0.9")
    chart = settle(qtbot, page).plot.chart
    assert "K2" in chart.x.title and [line.text(-1) for line in chart.series] == ["0.995489", "0.00451083"]


def test_lines_that_hide_each_other_are_said_to(qtbot, show, document):
    page = show(CurvesPanel, "curves", with_edge(four_pole(), "K2", "Weak", law=Fixed(p=0.5)))
    assert "coincide" in page.note.text()
    document.select(Elements(edges=frozenset({"K1"})))
    assert "coincide" not in settle(qtbot, page).note.text()
