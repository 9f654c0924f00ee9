#pragma once

class vtkUnstructuredGrid;
class vtkXMLWriter;

namespace bowshock {

/// Has `writer` compress with zlib's fastest level. VTK takes one block after another, so where the
/// host has threads they do the blocks of the grid's points and fields now. The file is the same.
void compress_early(vtkUnstructuredGrid& grid, vtkXMLWriter& writer);

}  // namespace bowshock
