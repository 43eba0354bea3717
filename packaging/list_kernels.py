"""Compiles the kernels for any processor, unless that is done, and prints where their files are."""

import json

from nrgui.cli.prepare import compile_all

if __name__ == "__main__":
    compile_all()
    from solvers.support.kernel_cache import files_in_use  # not sooner, since it loads numba

    print(json.dumps(sorted(map(str, files_in_use))))
