# Builds the kernel in a CMake run of its own, whose failure does not end the install. No small probe could
# foresee every way in which a compiler fails. What is installed is the kernel, or else the first error.

set(attempt "${CMAKE_CURRENT_BINARY_DIR}/attempt")
set(staged "${CMAKE_CURRENT_BINARY_DIR}/staged")
file(REMOVE_RECURSE "${staged}")

# The inner run gets the settings of this one: the Python to build for, the compiler, the flags.
set(settings "")
get_cmake_property(names CACHE_VARIABLES)
foreach(name IN LISTS names)
  get_property(type CACHE "${name}" PROPERTY TYPE)
  if(NOT type MATCHES "INTERNAL|STATIC")
    string(APPEND settings "set(${name} [==[$CACHE{${name}}]==] CACHE STRING \"\" FORCE)\n")
  endif()
endforeach()
file(WRITE "${attempt}/settings.cmake" "${settings}")

set(configure -S "${CMAKE_CURRENT_SOURCE_DIR}" -B "${attempt}" -G "${CMAKE_GENERATOR}"
              -C "${attempt}/settings.cmake" -DKERNEL_REQUIRED=ON)
set(build --build "${attempt}" --config Release)
set(stage --install "${attempt}" --config Release --prefix "${staged}")
foreach(step IN ITEMS configure build stage)
  execute_process(COMMAND "${CMAKE_COMMAND}" ${${step}} RESULT_VARIABLE status
                  OUTPUT_VARIABLE log ERROR_VARIABLE log ECHO_OUTPUT_VARIABLE ECHO_ERROR_VARIABLE)
  if(NOT status EQUAL 0)
    string(REGEX MATCH "CMake Error[^\n]*\n(  [^\n]*\n|\n)*|[^\n]*error:[^\n]*" reason "${log}")
    string(REGEX REPLACE "^CMake Error at [^\n]*\n" "" reason "${reason}")
    string(REPLACE "${CMAKE_CURRENT_SOURCE_DIR}/" "" reason "${reason}")
    # One line of printable ASCII, without the double quote and the backslash.
    string(REGEX REPLACE "[^]!#-[^-~]+" " " reason "${reason}")
    string(STRIP "${reason}" reason)
    string(SUBSTRING "${reason}" 0 300 reason)
    if(reason STREQUAL "")
      set(reason "its ${step} step ended with status ${status}")
    endif()
    file(WRITE "${staged}/prover/kernel/_unbuilt.py" "REASON = \"${reason}\"\n")
    message(WARNING "Installing without the C++ kernel that `audit` and `search` need: ${reason}")
    break()
  endif()
endforeach()
install(DIRECTORY "${staged}/" DESTINATION . USE_SOURCE_PERMISSIONS)
