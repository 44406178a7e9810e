"""The Python package among threads, forks, ranks and the collector."""

import pytest
from cases import FOREVER, bijel, changed
from scripts import script


@pytest.fixture(autouse=True)
def case(kolloid):
    kolloid.write_case(changed(bijel(), {"output": {}}))


def test_a_force_may_be_added_within_a_step_or_at_exit(python):
    text = """
        import atexit
        atexit.register(lambda: simulation.add_particle_force(lambda p, step: [0, 0, 0]))
        simulation, calls = kolloid.Simulation(case), []

        def first(particles, step):
            if step == 1:
                simulation.add_particle_force(lambda p, step: calls.append(step) or [0, 0, 0])
                for call in (simulation.step, simulation.close, lambda: simulation.set("seed", 2)):
                    with pytest.raises(RuntimeError, match="within a step"):
                        call()
            return [0, 0, 0]

        simulation.add_particle_force(first)
        simulation.step(3)
        simulation.set("seed", 2)
        simulation.step(1e0)
        assert calls == [2, 3]
    """
    assert "the simulation is closed" in python(*script(text)).stderr


def test_a_simulation_whose_force_refers_to_it_is_freed(python):
    text = """
        import gc, weakref

        class Trap:
            def __init__(self):
                self.simulation = kolloid.Simulation(case)
                self.simulation.add_particle_force(self.force)
                self.simulation.step()

            def force(self, particles, step):
                return [0, 0, 0]

        session = weakref.ref(Trap().simulation._session)
        gc.collect()
        assert session() is None
        with kolloid.Simulation(case) as simulation:
            simulation.step(2)
        assert repr(simulation) == (
            "<kolloid.Simulation: 25 x 11 x 9 sites, two fluids, 1 group of particles,"
            " at step 2, closed>"
        )
        with pytest.raises(RuntimeError, match="closed"):
            simulation.fields()
        assert kolloid.__version__.count(".") == 2
    """
    python(*script(text))


def test_mistakes_and_a_blow_up_are_named(python):
    text = """
        simulation = kolloid.Simulation(case)
        with pytest.raises(TypeError, match="whole number"):
            simulation.step(2.5)
        push = [np.nan, 0, 0]
        simulation.add_particle_force(lambda p, step: push)
        with pytest.raises(ValueError, match="not finite"):
            simulation.step()
        push[0] = 1e3
        for call in (lambda: simulation.step(20), simulation.step, lambda: simulation.save("a.h5"),
                     lambda: simulation.write_snapshot("b"), lambda: simulation.set("seed", 3)):
            with pytest.raises(kolloid.InstabilityError):
                call()
        assert simulation.current_step == 10 and "blown up" in repr(simulation)
        for look in (simulation.fields, simulation.particles):
            with pytest.warns(RuntimeWarning, match="blown up"):
                look()
    """
    python(*script(text))


@pytest.mark.parametrize("later", ["simulation.step(3)", "kolloid.Simulation(case)"])
def test_a_rank_that_exits_ends_the_others(python, later):
    text = f"""
        import sys
        simulation = kolloid.Simulation(case)
        if simulation.rank == 1:
            sys.exit("bad input on this rank")
        {later}
    """
    result = python(*script(text), ranks=2, status=None)
    assert result.returncode != 0 and "another rank has ended" in result.stderr


def test_ranks_need_one_case_or_communicators_of_their_own(python):
    text = """
        from mpi4py import MPI
        rank = MPI.COMM_WORLD.rank
        own = {"fluid.surface_tension": [0.01, 0.1][rank]}
        if rank == 1:  # just this rank uses Kolloid at first
            kolloid.Simulation(case, comm=MPI.COMM_SELF).step()
        alone = kolloid.Simulation(case, own, comm=MPI.COMM_WORLD.Split(rank))
        alone.step(5)
        sizes = MPI.COMM_WORLD.allgather(alone.statistics()["domain_size"])
        assert alone.ranks == 1 and sizes[0] != sizes[1]

        shared = kolloid.Simulation(case)
        for call in (kolloid.Simulation, kolloid.run, lambda _, values: shared.set(values)):
            with pytest.raises(kolloid.InputError, match="is 0.1 on rank 1, but rank 0 has 0.01"):
                call(case, own)
        phase = np.full((9, 11, 25), rank / 2)
        for call in (lambda: shared.step(1 + rank), lambda: kolloid.Simulation(case, phase=phase)):
            with pytest.raises(RuntimeError, match="same calls"):
                call()
        shared.step()
    """
    python(*script(text), ranks=2)


def test_other_threads_run_during_a_step_and_cannot_call(python):
    text = f"""
        import signal, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)
        simulation, spare = kolloid.Simulation(case), [kolloid.Simulation(case)]

        def watch():
            while simulation.current_step < 50:
                time.sleep(0.001)
            spare.clear()
            with pytest.raises(RuntimeError, match="one thread"):
                simulation.statistics()
            signal.raise_signal(signal.SIGINT)

        threading.Thread(target=watch).start()
        with pytest.raises(KeyboardInterrupt):
            simulation.step({FOREVER})
    """
    python(*script(text), threads=2)


def test_python_may_end_while_a_thread_steps(python):
    text = f"""
        import threading, time
        made = []
        def work():
            made.append(kolloid.Simulation(case))
            made[0].step({FOREVER})
        threading.Thread(target=work, daemon=True).start()
        while not made or made[0].current_step == 0:
            time.sleep(0.001)
    """
    assert not python(*script(text), threads=2).stderr


def test_workers_and_mpirun_start_beside_a_simulation(kolloid, python):
    text = """
        import multiprocessing, os, subprocess

        def work(steps):
            simulation = kolloid.Simulation(case)
            simulation.step(steps)
            return simulation.current_step

        fork = multiprocessing.get_context("fork")
        with fork.Pool(2) as pool:
            assert pool.map(work, [1, 2]) == [1, 2]
        work(1)
        assert os.listdir("scratch") == []
        with fork.Pool(1) as pool, pytest.raises(RuntimeError, match="spawn"):
            pool.map(work, [1])
        launcher = os.environ.get("KOLLOID_MPIEXEC", "mpiexec")
        subprocess.run([launcher, "-n", "2", "true"], check=True)
    """
    (kolloid.folder / "scratch").mkdir()
    python(*script(text), threads=2, env={"TMPDIR": str(kolloid.folder / "scratch")})
