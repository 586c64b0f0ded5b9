# The program, the library with its CMake package and pkg-config file, and a Debian package of both.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS sumforge EXPORT sumforge-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/sumforge TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sumforge)
install(EXPORT sumforge-targets NAMESPACE sumforge:: DESTINATION ${package_folder})
configure_file(cmake/sumforge-config.cmake.in sumforge-config.cmake @ONLY)
write_basic_package_version_file(sumforge-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/sumforge-config.cmake
  ${PROJECT_BINARY_DIR}/sumforge-config-version.cmake DESTINATION ${package_folder})

# Paths relative to the file itself hold under any --prefix.
file(RELATIVE_PATH pkgconfig_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(SUMFORGE_STATIC)
  set(pkgconfig_requires "tbb fmt gmpxx libhwy hwloc libzip expat uchardet libutf8proc libzstd")
  if(SUMFORGE_LATTICE)
    string(APPEND pkgconfig_requires " fplll")
  endif()
  set(pkgconfig_libraries " -lboost_container -lboost_context -lstdc++ -lm -pthread")
  if(NOT Iconv_IS_BUILT_IN)
    string(APPEND pkgconfig_libraries " -liconv")
  endif()
endif()
configure_file(cmake/sumforge.pc.in sumforge.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sumforge.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(SUMFORGE_PROGRAM)
  install(TARGETS sumforge_cli)
  install(FILES engine/cli/completion.bash RENAME sumforge
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT sumforge.1
      COMMAND ${CMAKE_COMMAND} -Dprogram=$<TARGET_FILE:sumforge_cli> -Dversion=${PROJECT_VERSION}
        -Dpage=sumforge.1 -P ${PROJECT_SOURCE_DIR}/cmake/man_page.cmake
      DEPENDS sumforge_cli cmake/man_page.cmake VERBATIM)
    add_custom_target(sumforge_man_page ALL DEPENDS sumforge.1)
    install(FILES ${PROJECT_BINARY_DIR}/sumforge.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endif()
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_PACKAGE_CONTACT "The sumforge project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_PACKAGE_DESCRIPTION "The program, and the C++ and C library with its headers.")
  include(CPack)
endif()
