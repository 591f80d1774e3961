"""Stored questions. Our tables say what a job is; DBOS queues and recovers it, for the replicas that can run it."""
