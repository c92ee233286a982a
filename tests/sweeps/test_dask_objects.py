"""A sweep in a program that uses Dask itself."""

import logging
import socket
import threading

import pytest
from distributed import Client, LocalCluster

import lhtui
from lhtui.sweeps import cluster as pools

OPTIONS = {"size": 5, "games": 20}


@pytest.fixture(scope="module")
def cluster():
    options = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        yield cluster


def steps(**options):
    return lhtui.sweep(**OPTIONS, **options)["points"][0]["steps"]


def test_a_cluster_or_a_client_is_used_and_left_open(cluster):
    with Client(cluster) as client:
        assert steps(scheduler=cluster) == steps(scheduler=client) == steps()
        assert client.submit(abs, -1).result() == 1
        assert Client.current() is client
    with pytest.raises(lhtui.GameError, match="closed"):
        steps(scheduler=client)


@pytest.mark.parametrize("scheduler", [8786, " ", object()])
def test_anything_else_is_refused(scheduler):
    with pytest.raises(lhtui.GameError, match="scheduler needs an address"):
        steps(scheduler=scheduler)


def test_the_callers_logging_is_restored_however_the_sweep_ends(cluster, caplog):
    levels = {"distributed": logging.INFO, "distributed.client": logging.ERROR}
    for name, level in levels.items():
        caplog.set_level(level, name)
    steps(scheduler=cluster.scheduler_address)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(lhtui.GameError):
        pools.ClusterPool(f"tcp://127.0.0.1:{silent.getsockname()[1]}", pools.Timeouts(connecting=0.1))
    assert {name: logging.getLogger(name).level for name in levels} == levels


def test_a_worker_with_another_highs_is_refused_only_for_mip(cluster, monkeypatch):
    def highs():
        return "highspy 1.9.0" if "Dask" in threading.current_thread().name else "highspy 1.16.1"

    monkeypatch.setattr(pools, "_highs", highs)
    assert steps(scheduler=cluster) == steps()
    with pytest.raises(lhtui.GameError, match=r"worker .* has highspy 1\.9\.0 .* has highspy 1\.16\.1"):
        steps(scheduler=cluster, method="mip")
