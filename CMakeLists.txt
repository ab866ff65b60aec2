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

# Options, reports and warnings are much code and little work, so for the page they are compiled for size.
function(add_api library)
  if(EMSCRIPTEN)
    add_library(${library}_api OBJECT ${ARGN})
    target_include_directories(${library}_api PRIVATE core)
    target_link_libraries(${library}_api PRIVATE libraries)
    target_compile_options(${library}_api PRIVATE -Oz)
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:${library}_api>)
  else()
    target_sources(${library} PRIVATE ${ARGN})
  endif()
endfunction()

file(GLOB_RECURSE common_sources CONFIGURE_DEPENDS core/numerics/*.cpp core/inference/*.cpp core/growth/*.cpp core/data/*.cpp)
file(GLOB api_sources CONFIGURE_DEPENDS core/api/*.cpp)
add_library(core_common STATIC ${common_sources})
target_include_directories(core_common PUBLIC core)
target_link_libraries(core_common PUBLIC libraries)
add_api(core_common ${api_sources})

# Each folder of core/methods is a method, with its spec and result in the folder of that name in core/api.
file(GLOB methods CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/core/methods core/methods/*)
foreach(method ${methods})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/methods/${method}/*.cpp)
  file(GLOB_RECURSE api_sources CONFIGURE_DEPENDS core/api/${method}/*.cpp)
  add_library(core_${method} STATIC ${sources})
  target_link_libraries(core_${method} PUBLIC core_common)
  add_api(core_${method} ${api_sources})
endforeach()

if(EMSCRIPTEN)
  add_subdirectory(wasm)
else()
  enable_testing()
  add_subdirectory(tests/core)
endif()
add_subdirectory(tests/bench)
