"""What `cmake --install` gives, used from outside the checkout."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_the_consumer_project_finds_the_package(shell):
    report = shell("cmake -S $ROOT/tests/consumer -B b -G Ninja; ninja -C b; ctest --test-dir b")
    assert "0 tests failed out of 2" in report


def test_a_project_in_c_alone_finds_it_too(shell, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(host C)\nfind_package(sumforge REQUIRED)\n"
        "add_executable(host $ENV{ROOT}/tests/consumer/from_c.c)\n"
        "target_link_libraries(host sumforge::sumforge)\n"
    )
    assert shell("cmake -B b -G Ninja >&2; ninja -C b >&2; b/host; echo $?") == "0\n"


def test_as_a_subproject_it_adds_no_tests_and_no_flags(shell, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(host CXX)\nenable_testing()\n"
        "add_subdirectory($ENV{ROOT} sumforge)\n"
        "add_executable(host $ENV{ROOT}/tests/consumer/from_cpp.cpp)\n"
        "target_link_libraries(host sumforge::sumforge)\n"
    )
    assert "Total Tests: 0" in shell("cmake -B b -G Ninja; ctest --test-dir b -N")
    command = shell("ninja -C b -t commands host | grep -e '-c .*from_cpp.cpp'")
    assert "engine/include" in command
    assert not re.search(r" -(O|W|f|DNDEBUG)", command)
    built = shell("ninja -C b sumforge/engine/CMakeFiles/sumforge_engine.dir/api/names.cpp.o")
    assert "Building" in built
    assert "warning" not in built


def test_the_library_exports_the_public_interface_alone(shell, prefix):
    symbols = shell("nm -DC --defined-only -j $LD_LIBRARY_PATH/libsumforge.so.1").splitlines()
    assert all(re.match(r"((typeinfo( name)?|vtable) for )?sumforge(_|::)", s) for s in symbols)
    assert not [symbol for symbol in symbols if re.search("engine::|kernels::|::c::", symbol)]
    header = (prefix / "include/sumforge/sumforge.h").read_text()
    declared = set(re.findall(r"SUMFORGE_API[^(;]*?(sumforge_\w+)\(", header))
    assert declared == {symbol for symbol in symbols if symbol.startswith("sumforge_")}


def test_the_man_page_and_the_completion_know_the_options(shell, prefix):
    assert ".B \\-\\-sum RANGE\n" in (prefix / "share/man/man1/sumforge.1").read_text()

    def completed(*words):
        return shell(
            f"source {prefix}/share/bash-completion/completions/sumforge\n"
            f"COMP_WORDS=(sumforge {' '.join(words)}) COMP_CWORD={len(words)}\n"
            '_sumforge sumforge; echo "${COMPREPLY[@]}"'
        ).split()

    assert completed("list", "--res") == ["--resume"]
    assert completed("list", "--algorithm", "ls") == ["ls-max", "ls-min"]
    assert completed("count", "--format", "''") == ["text", "jsonl", "csv"]


def test_a_static_install_that_lacks_a_dependency_is_merely_not_found(shell, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(host CXX)\nfind_package(sumforge ${HOW})\n"
        'message(STATUS "found: ${sumforge_FOUND}")\n'
    )
    shell("cmake -S $ROOT -B static -DSUMFORGE_STATIC=ON; cp $ROOT/cmake/dependencies.cmake static")
    host = "cmake -B b -Dsumforge_DIR=$PWD/static 2>&1"
    quiet = shell(f"PKG_CONFIG_LIBDIR=/nowhere {host} -DHOW=QUIET")
    assert "found: 0" in quiet
    assert "hwloc" not in quiet
    loud = shell(f"{host} -DHOW=REQUIRED -DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON", status=1)
    assert "not found: TBB" in " ".join(loud.split())


def test_a_build_that_lacks_dependencies_names_all_their_packages(shell):
    said = shell(
        "PKG_CONFIG_LIBDIR=/nowhere cmake -S $ROOT -B b -DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON "
        "-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON 2>&1",
        status=1,
    )
    packages = re.search(r"apt-get install (.*)", said)[1].split()
    assert {"libtbb-dev", "libgmp-dev", "libutf8proc-dev", "libcli11-dev"} <= set(packages)
    assert len(packages) == 10
    assert all(package in (ROOT / "dev").read_text() for package in packages)


def test_each_file_includes_what_fmt_12_needs():
    """A build cannot show this, since it compiles a whole folder as one unit."""
    sources = [path for top in ("engine", "tests", "bench") for path in (ROOT / top).rglob("*.?pp")]
    texts = {path: path.read_text() for path in sources}
    joining = [path for path in sources if "fmt::join" in texts[path]]
    assert joining
    assert [path for path in joining if "<fmt/ranges.h>" not in texts[path]] == []
    assert [path for path in sources if "<fmt/core.h>" in texts[path]] == []


def test_cpack_writes_into_the_build_folder_alone(shell):
    report = shell(
        "cpack -G TGZ --config $ROOT/build/release/CPackConfig.cmake >&2; ls -A; echo end"
    )
    assert report == "end\n"


def test_the_installed_manual_has_its_examples(prefix):
    examples = prefix / "share/doc/sumforge/docs/examples"
    assert (examples / "invoices.csv").read_text().startswith("Invoice")
    assert [path for path in prefix.rglob("*") if not path.exists()] == []
