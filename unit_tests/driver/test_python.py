"""The Python package, from the build folder, in processes of its own."""

import os
import signal
from pathlib import Path

import pytest
from cases import FOREVER, bijel, changed, sliding
from scripts import script


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_file_and_a_dict_give_the_drivers_numbers(kolloid, python, ranks):
    kolloid.run(changed(sliding(), {"run.steps": 30, "output.contacts": False}))
    check = """
        results = kolloid.open("out")
        assert results.steps == [0, 30] and results.case["domain"]["size"] == [21, 21, 20]
        case["domain"]["size"] = np.array([21, 21, 20])
        for source in ("input.yaml", case):
            simulation = kolloid.Simulation(source)
            simulation.step(30)
            found = {f"fluid/{k}": v for k, v in simulation.fields().items()}
            found |= {f"particles/{k}": v for k, v in simulation.particles().items()}
            expected = results.snapshot(30)
            assert expected.keys() - found.keys() == {"particles/vertex"}
            for name, values in found.items():
                assert values.dtype == expected[name].dtype
                assert np.array_equal(values, expected[name])
            own = simulation.fields(local=True)["phase"]
            assert np.array_equal(own, found["fluid/phase"][simulation.local_box])
            last = {name: column[-1] for name, column in results.stats.items() if name != "mlups"}
            assert simulation.statistics() == last and simulation.current_step == 30
    """
    python(*script(check), ranks=ranks)


@pytest.mark.parametrize("ranks", [1, 2])
def test_functions_push_as_the_keys_do_and_their_errors_come_through(kolloid, python, ranks):
    kolloid.write_case(bijel())
    check = """
        loads = {"particles.0.force": [0.1, 0, 0], "particles.0.torque": (0, 0.2, 0)}
        keyed = kolloid.Simulation(case, loads)
        called = kolloid.Simulation(case)
        called.add_particle_force(lambda p, step: np.outer(p["radius"], [0.05, 0, 0]))
        called.add_particle_force(torque=lambda p, step: [0, 0.2, 0])
        for simulation in (keyed, called):
            simulation.step(15)
        assert np.array_equal(called.particles()["position"], keyed.particles()["position"])

        called.add_particle_force(lambda p, step: [0, 0, 1 / (20 - step + called.rank)])
        with pytest.raises(RuntimeError if called.rank else ZeroDivisionError):
            called.step(10)
        assert called.current_step == 20
        keyed.add_particle_force(lambda p, step: 1.0)
        with pytest.raises(ValueError, match="shape"):
            keyed.step()
    """
    python(*script(check), ranks=ranks)


def test_errors_name_the_key(kolloid, python):
    kolloid.write_case(changed(bijel(), {"fluid.beta": 3}))
    check = """
        for source, start in ((case, "fluid.beta"), ("input.yaml", "input.yaml:")):
            with pytest.raises(kolloid.InputError, match="^" + start) as caught:
                kolloid.Simulation(source)
            assert caught.value.key == "fluid.beta"
        with pytest.raises(kolloid.InputError, match="nowhere.yaml"):
            kolloid.Simulation("nowhere.yaml")
        with pytest.raises(kolloid.InstabilityError):
            kolloid.Simulation(case, {"fluid.beta": 0.7, "particles.0.force": [500, 0, 0]}).step(50)
        with pytest.raises(kolloid.InputError, match="no results"):
            kolloid.open("nowhere")
    """
    python(*script(check))


def test_an_uncaught_error_on_one_rank_ends_all(kolloid, python):
    kolloid.write_case(bijel())
    text = "simulation = kolloid.Simulation(case)\n1 / simulation.rank\nsimulation.step()"
    result = python(*script(text), ranks=2, status=None)
    assert result.returncode != 0 and "ZeroDivisionError" in result.stderr


def test_ctrl_c_stops_between_steps(kolloid, python):
    kolloid.write_case(bijel())
    check = f"""
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        simulation = kolloid.Simulation(case)
        with pytest.raises(KeyboardInterrupt):
            open("ready", "w").close()
            simulation.step({FOREVER})
        step = simulation.current_step
        simulation.step(2)
        assert simulation.statistics()["step"] == step + 2
    """
    process = python.start(*script(check))
    python.wait_for(process, (kolloid.folder / "ready").exists)
    process.send_signal(signal.SIGINT)
    python.finish(process)


def test_results_open_without_mpi_and_the_command_runs_beside_a_simulation(kolloid, python):
    kolloid.write_case(bijel(particles_every=4))
    python("-m", "kolloid", "run", "input.yaml")
    released = Path(__file__).parent / "formats/folder_567ceb6"
    check = f"""
        import subprocess, sys
        results = kolloid.open("out")
        assert results.particle_steps == [0, 4, 8, 10, 12, 16, 20]
        assert np.array_equal(results.trajectory()[1], results.snapshot(4)["particles/position"])
        assert kolloid.open({str(released)!r}).snapshot()["fluid/phase"].ndim == 3
        assert "kolloid._core" not in sys.modules
        simulation = kolloid.Simulation(case)
        command = [sys.executable, "-m", "kolloid", "run", "input.yaml", "--overwrite"]
        subprocess.run(command, check=True)
    """
    python(*script(check))


def test_the_tutorials_sweep(kolloid, python):
    example = Path(os.environ["KOLLOID_CHECKOUT"]) / "apps/example/sweep.py"
    sizes = [float(line.split()[1]) for line in python(example, 32, 400).stdout.splitlines()]
    assert len(sizes) == 4 and sizes[-1] < sizes[0]
    assert (kolloid.folder / "sweep.png").read_bytes().startswith(b"\x89PNG")
    body = example.read_text().split("import kolloid\n")[1].strip()
    assert body in (example.parents[2] / "docs/tutorial.md").read_text()
