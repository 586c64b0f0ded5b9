"""What `cmake --install` gives, used from outside the checkout."""

import re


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
