# The sources that include kernels/this_model.hpp are compiled once for each model.

# Sets ONCE to the other SOURCES, and EACH to those.
function(bowshock_split_sources sources once each)
  set(shared)
  set(per_model)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} line REGEX "^#include \"kernels/this_model.hpp\"")
    if(line)
      list(APPEND per_model ${source})
    else()
      list(APPEND shared ${source})
    endif()
  endforeach()
  set(${once} ${shared} PARENT_SCOPE)
  set(${each} ${per_model} PARENT_SCOPE)
endfunction()

# Sets RESULT to small files that each compile one folder of SOURCES for one model of the header
# LIST. A file for each source would spend a fifth of the build on reading Kokkos's headers again.
function(bowshock_model_sources list sources result)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list})
  file(STRINGS ${list} lines REGEX "^#include ")
  list(TRANSFORM sources REPLACE ".*/kernels/" "")
  list(TRANSFORM sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
  list(REMOVE_DUPLICATES folders)
  set(files)
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^#include \"(.*)\".*" "\\1" header "${line}")
    get_filename_component(model ${header} NAME_WE)
    foreach(folder IN LISTS folders)
      set(includes ${sources})
      list(FILTER includes INCLUDE REGEX "^${folder}/")
      list(TRANSFORM includes REPLACE ".+" "#include \"kernels/\\0\"")
      list(JOIN includes "\n" includes)
      set(file ${CMAKE_CURRENT_BINARY_DIR}/generated/${model}/${folder}.cpp)
      file(CONFIGURE OUTPUT ${file} CONTENT [[
#define BOWSHOCK_MODEL ${model}
#define BOWSHOCK_MODEL_HEADER "${header}"
${includes}
]])
      list(APPEND files ${file})
    endforeach()
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()
