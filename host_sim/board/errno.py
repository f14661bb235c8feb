"""The error numbers of the boards, which need not be those of the computer that simulates them."""

# MicroPython's own, on a Pico, are the same as Linux's.
LINUX = {
    **{"EPERM": 1, "ENOENT": 2, "EIO": 5, "EBADF": 9, "EAGAIN": 11, "ENOMEM": 12, "EACCES": 13},
    **{"EEXIST": 17, "ENODEV": 19, "ENOTDIR": 20, "EISDIR": 21, "EINVAL": 22, "EFBIG": 27},
    **{"ENOSPC": 28, "EROFS": 30, "ENOTEMPTY": 39, "EOPNOTSUPP": 95, "EADDRINUSE": 98},
    **{"ECONNABORTED": 103, "ECONNRESET": 104, "ENOBUFS": 105, "ENOTCONN": 107, "ETIMEDOUT": 110},
    **{"ECONNREFUSED": 111, "EHOSTUNREACH": 113, "EALREADY": 114, "EINPROGRESS": 115},
    "EREMOTEIO": 121,
}
# The C library's of ESP-IDF and of CircuitPython.
NEWLIB = {
    **LINUX,
    **{"EADDRINUSE": 112, "ECONNABORTED": 113, "ETIMEDOUT": 116, "EHOSTUNREACH": 118},
    **{"EINPROGRESS": 119, "EALREADY": 120, "ENOTCONN": 128},
}
