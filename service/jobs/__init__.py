"""Work in worker processes, and the jobs that it becomes when it is long."""
