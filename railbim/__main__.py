import gc
import os

from railbim.core.memory import seldom_collecting


def main() -> None:
    # The solves are small, and the threads that OpenBLAS starts as it loads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with seldom_collecting():
        from railbim import cli

        try:
            cli.main()
        finally:
            # The process is about to end, so a last collection of a large model would be time wasted.
            gc.freeze()


if __name__ == "__main__":
    main()
