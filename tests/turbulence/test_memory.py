from replicate.turbulence.memory import empty_words


def test_memory_is_reused_only_once_no_view_of_it_is_left():
    view = empty_words(12_345)[100:]
    address = view.base.ctypes.data
    other = empty_words(12_345)
    assert other.ctypes.data != address and address % (2 << 20) == 0
    del view
    assert empty_words(12_345).ctypes.data == address
