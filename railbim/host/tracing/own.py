def own_trace(railing, building): return None
