"""The long run. One model alone is printed.

PYTHONPATH=tests python -m differential [--answers | --floats | --rewrites] COUNT [FIRST_SEED [STEP]]
"""

import faulthandler
import gc
import os
import signal
import sys
import traceback
from collections import Counter
from functools import partial
from multiprocessing import get_context

from differential import checks
from differential.floats import checks as float_checks
from differential.floats.generator import FloatModel
from differential.generator import random_model
from spellings import checks as rewrite_checks

BATCH = 2000
PATIENCE = 10  # seconds of processor time for one model, after which it counts as hung


def run_batch(check_seed, seeds, outcomes):
    faulthandler.register(signal.SIGVTALRM, chain=True)
    gc.freeze()
    for seed in seeds:
        signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
        try:
            outcomes.send(check_seed(seed))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            print(f"seed {seed}: {os.path.basename(place.filename)}:{place.lineno}: {error!r:.200}", flush=True)
            outcomes.send("DISAGREED")


def outcomes_of(check_seed, seeds):
    """Each batch has a process of its own, so that a crash is one more finding."""
    context = get_context("fork")
    while seeds:
        batch, (reader, writer) = seeds[:BATCH], context.Pipe(duplex=False)
        process = context.Process(target=run_batch, args=(check_seed, batch, writer), daemon=False)
        process.start()
        writer.close()
        for seed in batch:
            seeds = seeds[1:]
            try:
                yield reader.recv()
            except EOFError:
                print(f"seed {seed}: the process crashed or hung", flush=True)
                yield "DISAGREED"
                break
        process.join()


KINDS = {
    "--integers": (lambda seed: random_model(seed).text(), checks.check_seed),
    "--answers": (lambda seed: random_model(seed).text(), partial(checks.check_seed, each_stage=False)),
    "--floats": (lambda seed: FloatModel(seed).text(), float_checks.check_seed),
    "--rewrites": (rewrite_checks.near_miss, rewrite_checks.check_seed),
}


def main(count, first=0, step=1, kind="--integers"):
    text_of, check_seed = KINDS[kind]
    if count == 1:
        print(text_of(first))
        print(check_seed(first))
        return 0
    tally = Counter()
    for done, outcome in enumerate(outcomes_of(check_seed, range(first, first + count * step, step)), 1):
        tally[outcome] += 1
        if done % BATCH == 0 or done == count:
            print(f"{done} models:", ", ".join(f"{number} {name}" for name, number in tally.most_common()), flush=True)
    return min(1, tally["DISAGREED"])


if __name__ == "__main__":
    faulthandler.enable()
    numbers = [int(word) for word in sys.argv[1:] if word not in KINDS]
    sys.exit(main(*numbers, kind=next((word for word in sys.argv if word in KINDS), "--integers")))
