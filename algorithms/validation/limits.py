"""These checks judge the electrical limits, with a load flow and fault currents of their own.

They count in kilovolts and kiloamperes of one phase, from turbine to turbine.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from ...messages import listing, tr
from ..model.cable_type import CableType
from ..model.network import Network
from ..model.problem import OperatingPoint, Problem
from .faults import Fault, FaultKind, at_node, link_name, on_line
from .loads import Loads

TOLERANCE = 1.0001  # A length may change a little when a layer is written and read again.
MOST_SWEEPS, SETTLED_KV = 200, 1e-8
VOLTAGE_FACTOR, GRID_R_OVER_X, WARM_OVER_COLD = 1.1, 0.1, 1.275


class _Circuit:
    """A `_Circuit` has the turbines that reach a substation, each after its parent.

    By link, it has the `types`, the `ohms` and half of the `admittance`.
    """

    def __init__(self, problem: Problem, network: Network, flow: nx.DiGraph) -> None:
        self.problem, self.network = problem, network
        self.parent, self.link_of = network.parent.tolist(), network.link_of.tolist()
        substations = [node for node in flow if node >= problem.turbine_count]
        layers = list(nx.bfs_layers(flow.reverse(copy=False), substations))
        self.turbines = [turbine for layer in layers[1:] for turbine in layer]
        self.types: dict[int, list[CableType]] = defaultdict(list)
        self.ohms, self.admittance = [0j] * len(network.ends), [0j] * len(network.ends)
        for link, index, length in zip(*(each.tolist() for each in network.sections)):
            self.types[link].append(cable := problem.cable_types[index])
            self.ohms[link] += (cable.impedance or 0) * length
            self.admittance[link] += 0.5j * cable.susceptance * length


def limit_faults(
    problem: Problem, network: Network, flow: nx.DiGraph, loads: Loads
) -> Iterator[Fault]:
    if len(used := sorted(set(network.sections.cable.tolist()))) > problem.rules.max_types:
        text = tr(
            "The layout has {count} cable types; the limit is {limit}. They are {names}.",
            count=len(used),
            limit=problem.rules.max_types,
            names=listing(problem.cable_types[index].name for index in used),
        )
        yield at_node(problem, problem.turbine_count, FaultKind.CABLE_TYPES, text)
    if problem.has_limits and (point := problem.operating_point):
        circuit = _Circuit(problem, network, flow)
        yield from _load_flow_faults(circuit, point, loads)
        if problem.rules.short_circuit_ka:
            yield from _short_circuit_faults(circuit, point.voltage_kv)


def _settled(
    circuit: _Circuit, point: OperatingPoint
) -> tuple[list[complex], list[complex]] | None:
    """Return each node's voltage, and the current that leaves each turbine into its cable."""
    nominal, count = point.voltage_kv / math.sqrt(3), circuit.problem.node_count
    voltage, power = [complex(nominal)] * count, point.power.tolist()
    for _ in range(MOST_SWEEPS):
        leaving, change = [0j] * count, 0.0
        for turbine in reversed(circuit.turbines):
            parent = circuit.parent[turbine]
            admittance = circuit.admittance[circuit.link_of[turbine]]
            leaving[turbine] += (power[turbine] / 3 / voltage[turbine]).conjugate()
            leaving[parent] += leaving[turbine] - admittance * (voltage[turbine] + voltage[parent])
        for turbine in circuit.turbines:
            link = circuit.link_of[turbine]
            current = leaving[turbine] - circuit.admittance[link] * voltage[turbine]
            new = voltage[circuit.parent[turbine]] + circuit.ohms[link] * current
            change, voltage[turbine] = max(change, abs(new - voltage[turbine])), new
        if change < SETTLED_KV:
            return voltage, leaving
        if not change < 100 * nominal:
            break
    return None


def _load_flow_faults(circuit: _Circuit, point: OperatingPoint, loads: Loads) -> Iterator[Fault]:
    problem, network, rules = circuit.problem, circuit.network, circuit.problem.rules
    if (settled := _settled(circuit, point)) is None:
        text = tr("The load flow has no solution. Are the voltage and the resistances right?")
        yield at_node(problem, problem.turbine_count, FaultKind.VOLTAGE_RISE, text)
        return
    (voltage, leaving), loss_mw = settled, 0.0
    for turbine in sorted(circuit.turbines):
        link, name = circuit.link_of[turbine], problem.names[turbine]
        rise = 100 * (abs(voltage[turbine]) * math.sqrt(3) / point.voltage_kv - 1)
        if rise > rules.max_voltage_rise * TOLERANCE:
            text = tr(
                "The voltage at {name} rises by {rise:.2f} %; the limit is {limit:g} %.",
                name=name,
                rise=rise,
                limit=rules.max_voltage_rise,
            )
            yield at_node(problem, turbine, FaultKind.VOLTAGE_RISE, text)
        inner = leaving[turbine] - circuit.admittance[link] * voltage[turbine]
        arriving = inner - circuit.admittance[link] * voltage[circuit.parent[turbine]]
        loss_mw += 3 * abs(inner) ** 2 * circuit.ohms[link].real
        cable = min(circuit.types[link], key=lambda each: each.ampacity)
        amperes = 1000 * max(abs(leaving[turbine]), abs(arriving))
        ampacity = cable.ampacity * loads.factor[link]
        if amperes > ampacity * TOLERANCE and loads.load[turbine] <= loads.capacity[link]:
            text = tr(
                "With the charging current, the cable from {name} carries {amperes:,.1f} A; "
                "{cable} takes {ampacity:,.1f} A.",
                name=name,
                amperes=amperes,
                cable=cable.name,
                ampacity=ampacity,
            )
            yield on_line(network.routes[link], FaultKind.CHARGING, text)
    if (loss := 100 * loss_mw / point.power.real.sum()) > rules.max_loss * TOLERANCE:
        text = tr(
            "The cables lose {loss:.2f} % at full power; the limit is {limit:g} %.",
            loss=loss,
            limit=rules.max_loss,
        )
        yield at_node(problem, problem.turbine_count, FaultKind.LOSS, text)


def _short_circuit_faults(circuit: _Circuit, voltage_kv: float) -> Iterator[Fault]:
    """Test each cable with the higher fault current of its ends, which is the upstream one."""
    problem, network, rules = circuit.problem, circuit.network, circuit.problem.rules
    source = VOLTAGE_FACTOR * voltage_kv / math.sqrt(3)
    grid = (
        complex(GRID_R_OVER_X, 1) * source / rules.short_circuit_ka / math.hypot(GRID_R_OVER_X, 1)
    )
    to_grid = dict.fromkeys(range(problem.turbine_count, problem.node_count), grid)
    for turbine in circuit.turbines:
        ohms = circuit.ohms[circuit.link_of[turbine]]
        to_grid[turbine] = to_grid[circuit.parent[turbine]] + complex(
            ohms.real / WARM_OVER_COLD, ohms.imag
        )
    for link, ends in enumerate(network.ends):
        current = max(source / abs(to_grid.get(node, math.inf)) for node in ends.tolist())
        cable = min(circuit.types[link], key=lambda each: each.short_circuit_ka)
        if (
            current
            > (withstood := cable.short_circuit_ka / math.sqrt(rules.clearing_time)) * TOLERANCE
        ):
            text = tr(
                "A short circuit drives {current:.1f} kA through the cable {link}; {cable} "
                "withstands {withstood:.1f} kA for {seconds:g} s.",
                current=current,
                link=link_name(problem, ends),
                cable=cable.name,
                withstood=withstood,
                seconds=rules.clearing_time,
            )
            yield on_line(network.routes[link], FaultKind.SHORT_CIRCUIT, text)
