"""The paper recomputed: its tables, its figures and its errata, each as a check that runs."""
