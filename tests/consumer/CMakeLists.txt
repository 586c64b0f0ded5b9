# A project of its own that uses the installed package:
#   cmake -S tests/consumer -B consumer -DCMAKE_PREFIX_PATH=PREFIX && cmake --build consumer
#   ctest --test-dir consumer
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C CXX)
enable_testing()

if(NOT TARGET sumforge::sumforge)
  find_package(sumforge 1.0 REQUIRED)
endif()

add_executable(from_c from_c.c)
set_target_properties(from_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
add_executable(from_cpp from_cpp.cpp)
foreach(program from_c from_cpp)
  target_compile_options(${program} PRIVATE -Wall -Wextra -Wpedantic -Werror)
  target_link_libraries(${program} PRIVATE sumforge::sumforge)
  add_test(NAME ${program} COMMAND ${program})
  set_tests_properties(${program} PROPERTIES TIMEOUT 60)
endforeach()
