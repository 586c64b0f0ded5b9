# Writes commit.cpp, in which sumforge::commit() returns the commit of the folder `source`.
cmake_minimum_required(VERSION 3.21)

# `git archive` puts the commit in place of this text. A checkout asks git instead.
set(commit "$Format:%h$")
if(commit MATCHES "Format")
  set(commit "")
endif()
if(EXISTS ${source}/.git)
  execute_process(COMMAND git describe --always --dirty=-modified --exclude=*
    WORKING_DIRECTORY ${source} OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
file(CONFIGURE OUTPUT commit.cpp CONTENT "#include <sumforge/machine.hpp>
const char* sumforge::commit() noexcept { return \"@commit@\"; }
")
