file(GLOB_RECURSE sources CONFIGURE_DEPENDS
  runtime/*.cpp execution/*.cpp planning/*.cpp reading/*.cpp writing/*.cpp checking/*.cpp
  search/*.cpp counting/*.cpp matching/*.cpp api/*.cpp benchmark/*.cpp c/*.cpp)
add_library(sumforge_engine OBJECT ${sources})
sumforge_internal(sumforge_engine)
target_compile_definitions(sumforge_engine PRIVATE SUMFORGE_VERSION="${PROJECT_VERSION}")

# Every build looks up the commit. Only one small file is compiled again when that has changed.
add_custom_target(sumforge_commit
  COMMAND ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/cmake/commit.cmake
  BYPRODUCTS commit.cpp VERBATIM)
add_dependencies(sumforge_engine sumforge_commit)
target_sources(sumforge_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/commit.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(SUMFORGE_STATIC)
  add_library(sumforge STATIC)
else()
  add_library(sumforge SHARED)
  target_link_options(sumforge PRIVATE
    LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
endif()
add_library(sumforge::sumforge ALIAS sumforge)
target_sources(sumforge PRIVATE $<TARGET_OBJECTS:sumforge_kernels> $<TARGET_OBJECTS:sumforge_engine>)
target_link_libraries(sumforge PRIVATE ${sumforge_dependencies})
target_include_directories(sumforge PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(sumforge PUBLIC cxx_std_20)
set_target_properties(sumforge PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(SUMFORGE_PROGRAM)
  add_subdirectory(cli)
endif()
if(SUMFORGE_PYTHON)
  add_subdirectory(python)
endif()
