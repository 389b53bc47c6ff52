cmake_minimum_required(VERSION 3.22)
project(keyportal VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Approximate distance oracles for planar and nearly planar graphs")

option(KEYPORTAL_BUILD_APPS "Build the command line and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(KEYPORTAL_BUILD_TESTS "Build the tests" OFF)
option(KEYPORTAL_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Targets.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(core)
add_subdirectory(stages)
add_subdirectory(pipeline)
if(KEYPORTAL_BUILD_APPS)
  add_subdirectory(apps)
  add_subdirectory(perf)
endif()
if(KEYPORTAL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
