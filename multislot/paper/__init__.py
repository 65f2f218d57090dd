"""The paper's algorithms, written to be read.

§3: `tracks`, `greedy`, `flow`, `timeline`. §4: `slot_graph`, `chekuri_pal`, `density`.
Theorem 1: `hardness`.
"""
