"""With mpi4py."""

import json
from pathlib import Path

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
    assert run.python(source, plants).split() == ["generations"] * 2 + ["ValueError"] * 3 + ["RuntimeError"] * 2
