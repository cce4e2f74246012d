import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from tpd_ui.widgets.downloads import LateRemoval


def test_a_click_on_a_button_that_was_just_redrawn_gets_its_file_which_goes_later():
    storage, now = MemoryMediaFileStorage("/media"), 0
    manager = MediaFileManager(storage)
    remove_orphans = LateRemoval(manager, lambda: now)

    def redraw_twice():
        for _ in range(2):
            manager.add_deferred(lambda: b"newer", "text/html", "button")
            remove_orphans()

    clicked = manager.add_deferred(lambda: b"briefing", "text/html", "button")
    remove_orphans()
    now = 600
    redraw_twice()
    file = manager.execute_deferred(clicked).removeprefix("/media/")
    redraw_twice()
    assert storage.get_file(file).content == b"briefing"

    now = 660
    redraw_twice()
    for fetch, name in ((storage.get_file, file), (manager.execute_deferred, clicked)):
        with pytest.raises(MediaFileStorageError):
            fetch(name)
