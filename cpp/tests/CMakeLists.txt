# Part of the main build with SPHERECAST_TESTS, or a project of its own that links the library of
# the build folder that spherecast_DIR names.
cmake_minimum_required(VERSION 3.21)
project(spherecast_tests LANGUAGES CXX)

option(SPHERECAST_REQUIRE_DOCTEST "Fail without doctest, where OFF builds no tests" ON)

if(PROJECT_IS_TOP_LEVEL)
  find_package(spherecast REQUIRED CONFIG)
  include(../../cmake/warnings.cmake)
  enable_testing()
endif()

include(../../cmake/doctest.cmake)
set(notice_file ${PROJECT_BINARY_DIR}/without-doctest.txt)
file(REMOVE ${notice_file})
if(NOT TARGET doctest::doctest)
  string(CONCAT notice
    "The C++ tests did not run: doctest is not installed, and its download failed "
    "(${doctest_problem}).\n"
    "To get them, install doctest (Debian: apt install doctest-dev; macOS: brew install doctest), "
    "or save\n  ${SPHERECAST_DOCTEST_URL}\nas\n  ${doctest_header}\n")
  if(SPHERECAST_REQUIRE_DOCTEST)
    message(FATAL_ERROR "${notice}")
  endif()
  file(WRITE ${notice_file} "${notice}")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spherecast_tests ${sources})
target_include_directories(spherecast_tests PRIVATE ../src)
target_link_libraries(spherecast_tests PRIVATE spherecast::spherecast doctest::doctest Threads::Threads)
target_compile_definitions(spherecast_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# The library does the heavy work; optimising the tests would only slow the build.
target_compile_options(spherecast_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
set_target_properties(spherecast_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
spherecast_warnings(spherecast_tests)
add_test(NAME core COMMAND spherecast_tests)
