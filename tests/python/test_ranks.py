"""With mpi4py."""

import json
import sys
import textwrap
from pathlib import Path

import pytest

OPTIONS = {"algorithm": "ga", "generations": 5, "islands": 4, "migration_interval": 2, "seed": 3, "threads": 1}


def test_two_ranks_both_get_the_result_of_the_program(run, plants):
    expected = run.solve(plants, OPTIONS, ranks=2)
    source = f"""
        import json, sys, isleplan
        from mpi4py import MPI
        world = MPI.COMM_WORLD
        shop = isleplan.read(sys.argv[1]) if world.rank == 0 else None
        result = isleplan.solve(shop, comm=world, schedule="python.csv", **{OPTIONS})
        alone = isleplan.solve(sys.argv[1], comm=world.Split(world.rank), **{OPTIONS})
        assert (alone.ranks, alone.schedule) == (1, result.schedule)
        assert (alone.trace.best == result.trace.best).all()
        figures = world.gather({{key: getattr(result, key) for key in {list(expected)}}})
        if figures:
            print(json.dumps(figures))
    """
    first, second = json.loads(run.python(source, plants, ranks=2))
    assert first == second == expected | {"seconds": first["seconds"], "out": ""}
    assert Path("python.csv").read_text() == Path("program.csv").read_text()


def test_rank_0_gets_the_new_bests_of_every_rank(run, plants):
    source = """
        import sys, isleplan
        from mpi4py import MPI
        options = {"algorithm": "ga", "generations": 40, "islands": 2, "topology": [], "threads": 1}
        for seed in range(1, 7):
            bests = []
            result = isleplan.solve(sys.argv[1], comm=MPI.COMM_WORLD, on_best=bests.append, seed=seed, **options)
            if MPI.COMM_WORLD.rank > 0:
                assert bests == []
                continue
            assert bests[-1].value == result.value and all(isleplan.check(sys.argv[1], each) == [] for each in bests)
            first, second = (set(island) for island in result.trace.best.T.tolist())
            print(len({each.value for each in bests[:-1]} & second - first))
    """
    assert sum(map(int, run.python(source, plants, ranks=2).split())) > 0


def test_a_frame_and_a_result_serve_all_ranks(run, root):
    source = """
        import sys, isleplan, pandas
        from mpi4py import MPI
        options = {"comm": MPI.COMM_WORLD, "algorithm": "ga", "generations": 1, "threads": 1}
        table = pandas.read_csv(sys.argv[1]) if MPI.COMM_WORLD.rank == 0 else None
        first = isleplan.solve(table, **options)
        second = isleplan.solve(table, start_from=first, topology=[(1, 0)], **options)
        assert second.value <= first.value and second.run.edges.tolist() == [[1, 0]]
    """
    run.python(source, root / "examples/workshop.csv", ranks=2)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_the_workers_of_a_pool_solve_under_mpirun(run, plants, method):
    Path("pool.py").write_text(
        textwrap.dedent(f"""
        import multiprocessing, isleplan
        def work(seed):
            return isleplan.solve({str(plants)!r}, **{OPTIONS} | {{"seed": seed}}).schedule
        if __name__ == "__main__":
            with multiprocessing.get_context({method!r}).Pool(2) as pool:
                assert pool.map(work, [1, 2])[0] == work(1)
        """)
    )
    run(sys.executable, "pool.py", ranks=2)


def test_a_solve_without_comm_starts_no_mpi(run, plants):
    source = f"""
        import sys, isleplan, mpi4py
        mpi4py.rc.initialize = False
        from mpi4py import MPI
        isleplan.solve(sys.argv[1], **{OPTIONS}, out="run.h5", checkpoint_every=0, rank_timeout=5, on_best=id)
        print(MPI.Is_initialized())
    """
    assert run.python(source, plants) == "False\n"


def test_no_rank_fails_alone(run, plants):
    source = """
        import sys, isleplan
        from mpi4py import MPI
        def interrupt(_):
            raise KeyboardInterrupt
        def outcome(shop, **options):
            try:
                isleplan.solve(shop, comm=MPI.COMM_WORLD, algorithm="ga", time_limit="1h", threads=1, **options)
            except BaseException as error:
                return type(error).__name__
        path = sys.argv[1]
        names = [outcome({"parts": {1}}), outcome({}), outcome("missing.json"), outcome(path, islands=0),
                 outcome(path, progress=lambda _: 1 / 0), outcome(path, progress=interrupt)]
        for each in MPI.COMM_WORLD.gather(names) or []:
            print(*each)
    """
    assert run.python(source, plants, ranks=2).splitlines() == [
        "ValueError " * 4 + "ZeroDivisionError Interrupted",
        "ValueError " * 4 + "RuntimeError Interrupted",
    ]


def test_what_would_make_mpi_end_the_process_is_an_exception(run, plants):
    source = """
        import sys, isleplan
        def outcome(comm):
            try:
                return isleplan.solve(sys.argv[1], comm=comm, algorithm="ga", generations=1).stop
            except Exception as error:
                return type(error).__name__
        print(outcome(None))
        from mpi4py import MPI
        freed = MPI.COMM_WORLD.Dup()
        freed.Free()
        print(outcome(MPI.COMM_WORLD), outcome(MPI.COMM_NULL), outcome(freed))
        own_version, MPI.Get_library_version = MPI.Get_library_version, lambda: "Another MPI 1.0"
        print(outcome(MPI.COMM_WORLD))
        MPI.Get_library_version = own_version
        MPI.Finalize()
        print(outcome(None), outcome(MPI.COMM_WORLD))
    """
    assert run.python(source, plants).split() == ["generations"] * 2 + ["ValueError"] * 3 + [
        "generations",
        "RuntimeError",
    ]
