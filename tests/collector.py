import gc
from contextlib import contextmanager


@contextmanager
def no_collector_callbacks():
    """Hypothesis has one, and a budget's stop that lands in it is lost until the next one comes."""
    callbacks, gc.callbacks[:] = gc.callbacks[:], []
    try:
        yield
    finally:
        gc.callbacks[:] = callbacks
