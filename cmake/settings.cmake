# Compiler settings for one of our own targets. Nothing here reaches a parent project.
function(sumforge_settings target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20
    CXX_STANDARD_REQUIRED ON
    CXX_EXTENSIONS OFF
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD_MODE GROUP)
  # With CMAKE_UNITY_BUILD, each folder is one translation unit. Most of the compiler's and
  # clang-tidy's time goes on the same library headers, so that is several times as fast.
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    # These small folders share one translation unit with their parent, or with their one user.
    string(REGEX REPLACE "/(options|cluster|text|cells|ledger|model|tables|tree|groups|released)$" ""
      folder "${folder}")
    string(REGEX REPLACE "/lists/best$" "/lists/planner" folder "${folder}")
    string(REGEX REPLACE "/execution/best$" "/execution" folder "${folder}")
    string(REGEX REPLACE "/benchmark$" "/api" folder "${folder}")
    cmake_path(GET folder FILENAME name)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${name}")
  endforeach()
  target_compile_definitions(${target} PRIVATE $<$<BOOL:${SUMFORGE_LATTICE}>:SUMFORGE_LATTICE>)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
    -Wno-missing-field-initializers
    $<$<BOOL:${SUMFORGE_WERROR}>:-Werror>
    # GCC 12 warns falsely about std::string's operator+ (its bug 105329).
    $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict>
    # It also warns falsely where it inlines fmt 9's parser, as it does for fmt::join.
    $<$<AND:$<COMPILE_LANG_AND_ID:CXX,GNU>,$<VERSION_LESS:${fmt_VERSION},10>>:-Wno-stringop-overflow>
    # A parent that chooses no build type should still get a fast engine.
    $<$<CONFIG:>:-O3>)
endfunction()

# The same, for a target that sees the private headers.
function(sumforge_internal target)
  sumforge_settings(${target})
  target_include_directories(${target} PRIVATE
    ${sumforge_SOURCE_DIR} ${sumforge_SOURCE_DIR}/engine/include)
  target_link_libraries(${target} PRIVATE ${sumforge_dependencies})
endfunction()

# The same, for a front end that has the engine's objects linked in and sees the public headers.
function(sumforge_front_end target)
  sumforge_settings(${target})
  target_include_directories(${target} PRIVATE ${sumforge_SOURCE_DIR}/engine/include)
  target_link_libraries(${target} PRIVATE sumforge_engine sumforge_kernels ${sumforge_dependencies})
endfunction()
