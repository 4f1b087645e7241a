# Defines doctest::doctest from an installed doctest, or else from a download of its one header.
# Where there is neither, the target stays undefined, and doctest_problem says why.
set(SPHERECAST_DOCTEST_URL
    https://raw.githubusercontent.com/doctest/doctest/v2.4.12/doctest/doctest.h
    CACHE STRING "Where doctest.h 2.4.12 is downloaded from, if doctest is not installed")
set(doctest_sha256 94029a7d32da24a56249658147dbd2b33ff0b9ed665295cbbaf19aafff5b0ced)

find_package(doctest 2.4 QUIET CONFIG)
if(doctest_FOUND)
  return()
endif()

set(doctest_folder ${PROJECT_BINARY_DIR}/downloads)
set(doctest_header ${doctest_folder}/doctest/doctest.h)
if(NOT EXISTS ${doctest_header})
  # Neither FetchContent nor EXPECTED_HASH would let the build go on after a failure.
  file(DOWNLOAD ${SPHERECAST_DOCTEST_URL} ${doctest_header}.part TIMEOUT 30 STATUS status)
  list(POP_FRONT status failed doctest_problem)
  if(failed)
    return()
  endif()
  file(SHA256 ${doctest_header}.part sha256)
  if(NOT sha256 STREQUAL doctest_sha256)
    set(doctest_problem "another file came in its place")
    return()
  endif()
  file(RENAME ${doctest_header}.part ${doctest_header})
endif()
add_library(doctest::doctest INTERFACE IMPORTED)
target_include_directories(doctest::doctest INTERFACE ${doctest_folder})
