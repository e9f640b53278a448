import pkgutil
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import pals_gui


def test_no_public_name_is_also_a_submodule():
    assert not set(pals_gui.__all__) & {module.name for module in pkgutil.iter_modules(pals_gui.__path__)}
    assert all(callable(getattr(pals_gui, name)) for name in pals_gui.__all__)


def test_importing_the_package_loads_no_library():
    code = "import sys, pals_gui; sys.exit(bool({'numpy', 'numba', 'PySide6'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_graph_s_nodes_are_its_ids():
    square = pals_gui.from_networkx(nx.grid_2d_graph(2, 2), p=np.float64(0.5))
    assert pals_gui.analyze(square, poles=[(0, 0), (1, 1)]).reliability == 1 - 0.75**2
    assert pals_gui.analyze(square, poles="all").reliability == 5 / 16
    graph = nx.MultiGraph([(0, 3, {"p": 0.9}), (0, 3, {"q": 0.5, "copies": 2})])
    result = pals_gui.analyze(pals_gui.from_networkx(graph), poles=[0, 3])
    assert result.unreliability == pytest.approx(0.025)
    assert (result.states, result.levels, result.bounds, result.interval) == (None,) * 4


def test_later_options_override_earlier_ones_and_leave_the_network_alone(reference):
    network = pals_gui.load(reference / "four_pole.csv", p=0.1, poles=[1, 2, 3, 4])
    assert pals_gui.analyze(network, q=0.1).reliability == pytest.approx(0.995489173638)
    assert pals_gui.analyze(network, set={"K2.p": 0.9}).states["S15"] == pytest.approx(0.013811873302)
    assert pals_gui.analyze(network, event=["S9", "S15"]).reliability == pytest.approx(0.00278518276)
    assert pals_gui.analyze(network).reliability == pytest.approx(0.001797345478)


def test_missing_laws_are_an_error_only_in_an_analysis(reference):
    network = pals_gui.load(reference / "four_pole.csv")
    with pytest.raises(pals_gui.InputError, match=r"four_pole\.csv.*no probability"):
        pals_gui.analyze(network, poles="all")


def test_mistakes_in_a_call_are_explained(reference):
    network = pals_gui.load(reference / "bridge.csv")
    with pytest.raises(TypeError, match="no option 'pole'"):
        pals_gui.analyze(network, pole=[0, 3])
    with pytest.raises(pals_gui.InputError, match="list of vertices"):
        pals_gui.analyze(network, poles="03")
    with pytest.raises(pals_gui.InputError, match="from_networkx"):
        pals_gui.analyze(nx.path_graph(2))
    with pytest.raises(pals_gui.InputError, match="load"):
        pals_gui.analyze(network, encoding="cp1251")


def test_a_warning_points_at_the_caller(reference):
    with pytest.warns(UserWarning, match="changes nothing") as caught:
        pals_gui.load(reference / "bridge.csv", p=0.5)
    assert caught[0].filename == __file__


def test_multiply():
    rails = pals_gui.from_networkx(nx.Graph([(1, 3), (2, 4)]), p=0.5, poles=[1, 2, 3, 4])
    assert pals_gui.multiply(rails, times=3).states["S9"] == 0.5**6
    assert pals_gui.multiply(rails, rails, connection="parallel").states["S9"] == 0.75**2


@pytest.mark.parametrize(
    ("name", "value"),
    [("set", ["w1.p=0.5"]), ("columns", "p=p"), ("event", 15), ("method", ["sweep"]), ("encoding", 1251)],
)
def test_an_option_of_the_wrong_form_is_explained(reference, name, value):
    with pytest.raises(pals_gui.InputError, match=f"{name} = .* is not allowed. Give"):
        pals_gui.load(reference / "bridge.csv", **{name: value})


def test_all_terminal_can_be_turned_off_again():
    path = pals_gui.load(pals_gui.from_networkx(nx.path_graph(3), p=0.5, poles=[0, 1]), all_terminal=True)
    assert pals_gui.analyze(path, event="All").reliability == 0.25
    assert pals_gui.analyze(path, all_terminal=False).reliability == 0.5


def test_extreme_values_keep_their_digits():
    link = pals_gui.from_networkx(nx.path_graph(2), poles="all")
    assert pals_gui.analyze(link, p=f"99.{'9' * 38}%").unreliability == 1e-40
    assert pals_gui.analyze(link, set={"e1.mtbf": 1e308, "e1.mttr": 1e308}).reliability == 0.5
    rare = pals_gui.analyze(link, set={"e1.mtbf": 1e200, "e1.mttr": 1e-200})
    assert rare.log10_unreliability == pytest.approx(-400)
