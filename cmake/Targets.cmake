# The settings that the targets of this project share.

function(keyportal_compile_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # Fused multiply-adds would make a file's bytes depend on the instruction set.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off
                         $<$<BOOL:${KEYPORTAL_WERROR}>:-Werror>)
  # Position-independent code should inline as freely as any other.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  # g++ 12 sees an overlap in "text" + std::string that is not there.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # A project that embeds this one and names no build type still gets a fast library.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3>)
  # Internal headers are named from the root: "stages/cover/cover.hpp".
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()

# A target that only precompiles the common standard headers and those that follow.
# There is none under a launcher such as ccache, which cannot cache what uses them.
function(keyportal_precompile name)
  if(CMAKE_CXX_COMPILER_LAUNCHER OR CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  keyportal_compile_settings(${name})
  target_precompile_headers(${name} PRIVATE <algorithm> <array> <chrono> <cmath> <filesystem>
                            <functional> <memory> <mutex> <numeric> <optional> <random> <span>
                            <stop_token> <string> <vector> ${ARGN})
endfunction()
keyportal_precompile(keyportal_standard_headers)

# keyportal_defaults(target [PRECOMPILED target])
function(keyportal_defaults target)
  cmake_parse_arguments(given "" PRECOMPILED "" PRECOMPILED keyportal_standard_headers ${ARGN})
  keyportal_compile_settings(${target})
  if(TARGET ${given_PRECOMPILED})
    target_precompile_headers(${target} REUSE_FROM ${given_PRECOMPILED})
    # Programs would get -fPIE, which does not match the precompiled header.
    target_compile_options(${target} PRIVATE -fPIC)
    # Behind a precompiled header, g++ 12 gives its false warning about strings under these names.
    target_compile_options(${target} PRIVATE
                           "$<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds;-Wno-stringop-overflow>")
  endif()
endfunction()

# For a source that is slow to optimise and gains nothing by it.
function(keyportal_unoptimised source)
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# For a target that only wires the library up, even if the Debug flags optimise, as the sanitizers' do.
function(keyportal_unoptimised_in_debug target)
  if(CMAKE_BUILD_TYPE STREQUAL Debug)
    target_compile_options(${target} PRIVATE -O0)
    set_target_properties(${target} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

# Sets `variable` to the C and C++ sources below `folder`.
function(keyportal_sources variable folder)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp)
  file(GLOB_RECURSE found_in_c CONFIGURE_DEPENDS ${folder}/*.c)
  set_source_files_properties(${found_in_c} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  set(${variable} ${found} ${found_in_c} PARENT_SCOPE)
endfunction()

# A program at the top of the build folder, from the sources that follow.
function(keyportal_add_program name)
  add_executable(${name} ${ARGN})
  keyportal_defaults(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

# keyportal_unit(target name source...) compiles the sources as one translation unit, which is
# several times faster. Their private names must differ.
function(keyportal_unit target name)
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${name})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()
