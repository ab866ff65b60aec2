cmake_minimum_required(VERSION 3.22)
project(annuli CXX)

option(ANNULI_SANITIZE "Build natively with the address and undefined-behaviour sanitizers" OFF)
option(ANNULI_SIMD "Use WebAssembly SIMD" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

include(cmake/libraries.cmake)

# Fused multiply-adds would make native results differ from WebAssembly's.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
if(EMSCRIPTEN)
  add_compile_options(-O3 -DNDEBUG -fwasm-exceptions $<$<BOOL:${ANNULI_SIMD}>:-msimd128>)
elseif(ANNULI_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
else()
  # GCC 12 wrongly warns of overlap where a literal is added to a string.
  add_compile_options(-O3 -DNDEBUG $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endif()

# The first fit waits for its module to download, so in WebAssembly only inner loops are compiled for speed. The
# methods not named here are nearly all inner loops.
set(small_sources "/core/(data/(length_bins|messages|noticing)|growth/(curve|length_weight)|methods/curve/.*)[.]cpp$")
set(fast_sources "/curve/(bootstrap|group_likelihood|group_sigma|minimise|model|quantity|readings|records|selectivity)[.]cpp$")

# The library `name`, of a folder of core/api and the sources under it. The linker keeps the first copy of an inline
# function, so the objects that are compiled for speed come first.
function(add_core_library name api_sources sources)
  add_library(${name} STATIC ${api_sources})
  target_link_libraries(${name} PUBLIC ${ARGN})
  if(NOT EMSCRIPTEN)
    target_sources(${name} PRIVATE ${sources})
    return()
  endif()
  # Emscripten would otherwise inline nothing at all, which is slower and no smaller.
  target_compile_options(${name} PRIVATE -Oz -sINLINING_LIMIT=0)
  set(small ${sources})
  list(FILTER small INCLUDE REGEX ${small_sources})
  list(FILTER small EXCLUDE REGEX ${fast_sources})
  if(small)
    list(REMOVE_ITEM sources ${small})
    add_library(${name}_small STATIC ${small})
    target_compile_options(${name}_small PRIVATE -Os -sINLINING_LIMIT=0)
    target_link_libraries(${name}_small PRIVATE libraries)
    target_link_libraries(${name} PUBLIC ${name}_small)
  endif()
  add_library(${name}_fast OBJECT ${sources})
  target_link_libraries(${name}_fast PRIVATE libraries)
  target_sources(${name} INTERFACE $<TARGET_OBJECTS:${name}_fast>)
endfunction()

include_directories(core)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/numerics/*.cpp core/inference/*.cpp core/growth/*.cpp core/data/*.cpp)
file(GLOB api_sources CONFIGURE_DEPENDS core/api/*.cpp)
# Every row of every result passes through it.
list(REMOVE_ITEM api_sources ${PROJECT_SOURCE_DIR}/core/api/table.cpp)
list(APPEND sources ${PROJECT_SOURCE_DIR}/core/api/table.cpp)
add_core_library(core_common "${api_sources}" "${sources}" libraries)

# Each folder of core/methods is a method, with its spec and result in the folder of that name in core/api.
file(GLOB methods CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/core/methods core/methods/*)
foreach(method ${methods})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/methods/${method}/*.cpp)
  file(GLOB_RECURSE api_sources CONFIGURE_DEPENDS core/api/${method}/*.cpp)
  add_core_library(core_${method} "${api_sources}" "${sources}" core_common)
endforeach()

if(EMSCRIPTEN)
  add_subdirectory(wasm)
else()
  enable_testing()
  add_subdirectory(tests/core)
endif()
add_subdirectory(tests/bench)
