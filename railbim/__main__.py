import os


def main() -> None:
    # The solves are small, and the threads that OpenBLAS starts as it loads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from railbim import cli

    cli.main()


if __name__ == "__main__":
    main()
