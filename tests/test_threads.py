"""The API in a process that has other threads, as a notebook does. Each test is a script in a Python of its own."""

import sys
from textwrap import dedent

from support.commands import EXAMPLES, call, output_of

KNAPSACK = f"fzncc.compile_file({str(EXAMPLES / 'knapsack.fzn')!r})"


def printed_by(script, folder):
    """It has no `if __name__ == "__main__"`, which a worker must not need."""
    (folder / "script.py").write_text(dedent(script))
    return output_of(call(sys.executable, "-W", "error", "script.py", cwd=folder))


def test_a_lock_that_another_thread_holds_hangs_no_worker(tmp_path):
    script = f"""
        import os, threading, fzncc

        lock, is_held = threading.Lock(), threading.Event()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=lock.acquire)  # as any library that the child uses might

        def hold():
            with lock:
                is_held.set()
                threading.Event().wait()

        threading.Thread(target=hold, daemon=True).start()
        is_held.wait()
        print({KNAPSACK}.solve(None).solution.objective)
    """
    assert printed_by(script, tmp_path) == "138\n"


def test_threads_compile_and_solve_side_by_side(tmp_path):
    script = f"""
        import gc, sys, threading, fzncc
        from concurrent.futures import ThreadPoolExecutor

        sys.setswitchinterval(1e-5)
        shared = {KNAPSACK}
        solve = lambda seed: (shared if seed % 2 else {KNAPSACK}).solve(None, seed=seed).solution.objective
        with ThreadPoolExecutor(4) as pool:
            print(list(pool.map(solve, range(4))))
        print(gc.isenabled(), threading.active_count())
    """
    assert printed_by(script, tmp_path) == "[138, 138, 138, 138]\nTrue 1\n"


def test_the_callers_own_use_of_highs_does_not_disturb_ours(tmp_path):
    script = """
        import highspy, fzncc

        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 2)
        highs.minimize(highs.addIntegral(lb=1, ub=3))
        text = "var 0.0..9.0: x :: output_var; constraint float_lin_le([3.0], [x], 1.5); solve maximize x;"
        result = fzncc.compile_text(text).solve(None)
        print(result.verdict.name, result.solution.objective)
    """
    assert printed_by(script, tmp_path) == "OPTIMAL 0.5\n"
