"""A batch with other time-outs than its own."""

from lexitour.batches.jobs import jobs_of
from lexitour.batches.running import Settings, Timeouts, run_jobs


def endless_batch(problems, out=None, *, workers=None, cluster=None, progress=None, **timeouts):
    """Each solve has no time limit."""
    settings = Settings(method="auto", time_limit=None, threads=1, seed=0, gap=None).checked()
    jobs = jobs_of(problems, {})
    return run_jobs(jobs, settings, out, workers, cluster, progress, timeouts=Timeouts(**timeouts))
