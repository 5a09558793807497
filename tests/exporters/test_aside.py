import os
import sys
import time

import pytest

from railbim.exporters.aside import aside

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks")


def test_the_work_is_done_in_another_process_by_the_end_of_the_block(tmp_path):
    with aside(lambda: (tmp_path / "done").write_text(str(os.getpid()))):
        pass
    assert int((tmp_path / "done").read_text()) != os.getpid()


def test_an_error_in_the_work_is_raised_here(tmp_path):
    with pytest.raises(FileNotFoundError), aside(lambda: (tmp_path / "no" / "folder").write_text("")):
        pass


def test_an_error_in_the_block_ends_the_work(tmp_path):
    def slow():
        (tmp_path / "started").write_text(str(os.getpid()))
        time.sleep(60)

    with pytest.raises(KeyboardInterrupt), aside(slow):
        while not ((tmp_path / "started").exists() and (tmp_path / "started").read_text()):
            time.sleep(0.01)
        raise KeyboardInterrupt
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "started").read_text()), 0)
