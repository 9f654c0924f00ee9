#include "io/output/early_compressor.hpp"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLWriter.h>
#include <vtkZLibDataCompressor.h>

#include <map>

#include "core/host_threads.hpp"

namespace bowshock {
namespace {

/// It keeps its base's name, by which readers choose how to decompress.
class EarlyCompressor final : public vtkZLibDataCompressor {
 public:
  // NOLINTNEXTLINE(readability-identifier-naming): vtkNew calls it.
  static EarlyCompressor* New() { VTK_STANDARD_NEW_BODY(EarlyCompressor); }

  void expect(vtkDataArray& array, std::size_t block_size) {
    const auto* bytes = static_cast<const unsigned char*>(array.GetVoidPointer(0));
    const std::size_t size = array.GetNumberOfValues() * array.GetDataTypeSize();
    for (std::size_t first = 0; first < size; first += block_size)
      blocks_[{bytes + first, std::min(block_size, size - first)}];
  }

  void compress_expected() {
    std::vector<Blocks::value_type*> all;
    for (auto& block : blocks_) all.push_back(&block);
    share_on_host(static_cast<int>(all.size()), [&](int i) {
      const auto [bytes, size] = all[i]->first;
      std::vector<unsigned char>& packed = all[i]->second;
      packed.resize(GetMaximumCompressionSpace(size));
      packed.resize(
          vtkZLibDataCompressor::CompressBuffer(bytes, size, packed.data(), packed.size()));
    });
  }

 private:
  using Blocks = std::map<std::pair<const unsigned char*, std::size_t>, std::vector<unsigned char>>;

  std::size_t CompressBuffer(const unsigned char* bytes, std::size_t size, unsigned char* packed,
                             std::size_t room) override {
    const auto found = blocks_.find({bytes, size});
    if (found == blocks_.end() || found->second.size() > room)
      return vtkZLibDataCompressor::CompressBuffer(bytes, size, packed, room);
    std::copy(found->second.begin(), found->second.end(), packed);
    return found->second.size();
  }

  Blocks blocks_;
};

}  // namespace

void compress_early(vtkUnstructuredGrid& grid, vtkXMLWriter& writer) {
  const vtkNew<EarlyCompressor> compressor;
  writer.SetCompressor(compressor);
  writer.SetCompressionLevel(1);
  if (host_threads() == 1) return;
  compressor->expect(*grid.GetPoints()->GetData(), writer.GetBlockSize());
  for (int i = 0; i < grid.GetPointData()->GetNumberOfArrays(); ++i)
    compressor->expect(*grid.GetPointData()->GetArray(i), writer.GetBlockSize());
  compressor->compress_expected();
}

}  // namespace bowshock
