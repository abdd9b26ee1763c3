#include "formats/xlsx/archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <stdexcept>

namespace isleplan::xlsx {
namespace {

using Source = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;

void require_zipping(bool works) {
    if (!works) throw std::runtime_error("cannot pack the workbook: out of memory");
}

/// The archive takes a share in `source`. It is null if that holds none.
zip_t* open_archive(const Source& source, int flags) {
    zip_t* archive = source ? zip_open_from_source(source.get(), flags, nullptr) : nullptr;
    if (archive != nullptr) zip_source_keep(source.get());
    return archive;
}

Source buffer_of(std::string_view bytes) {
    return {zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free};
}

[[noreturn]] void refuse_size(Faults& faults) {
    faults.fail("", fmt::format("the workbook unpacks to more than {} MiB, which is the limit; save the table as CSV",
                                most_unpacked_bytes >> 20));
}

void add_member(zip_t* archive, const Member& member) {
    constexpr zip_uint16_t first_of_1980 = 0x21;
    constexpr zip_uint32_t level = 3;
    Source content = buffer_of(member.second);
    const zip_int64_t index = content ? zip_file_add(archive, member.first.c_str(), content.get(), 0) : -1;
    require_zipping(index >= 0);
    static_cast<void>(content.release());  // The archive owns it now.
    require_zipping(zip_file_set_dostime(archive, index, 0, first_of_1980, 0) == 0 &&
                    zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, level) == 0);
}

}  // namespace

Archive::Archive(std::string_view bytes, Faults& faults)
    : faults_(faults), zip_(open_archive(buffer_of(bytes), ZIP_RDONLY), zip_discard) {
    if (!zip_) faults.fail("", "the file starts like a workbook or a zip archive, but is damaged or truncated");
    zip_uint64_t declared = 0;
    for (zip_int64_t index = 0; index < zip_get_num_entries(zip_.get(), 0); ++index) {
        zip_stat_t status;
        if (zip_stat_index(zip_.get(), index, 0, &status) != 0) continue;
        declared += std::min<zip_uint64_t>(status.size, most_unpacked_bytes + 1);
        if (declared > most_unpacked_bytes) refuse_size(faults);
    }
}

bool Archive::has(const std::string& member) const {
    return zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::unpack(const std::string& member, const std::function<void(std::string_view)>& take) {
    const auto refuse = [&](std::string_view why) {
        faults_.fail("", fmt::format("the workbook is damaged: {}: {}", in_quotes(member), why));
    };
    zip_stat_t status;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(zip_.get(), member.c_str(), ZIP_FL_NOCASE),
                                                                 zip_fclose);
    if (!file || zip_stat(zip_.get(), member.c_str(), ZIP_FL_NOCASE, &status) != 0) refuse(zip_strerror(zip_.get()));
    // Several sheets may name one member.
    if ((unpacked_ += static_cast<std::int64_t>(status.size)) > most_unpacked_bytes) refuse_size(faults_);
    std::string piece(std::min<std::size_t>(status.size + 1, std::size_t{1} << 16U), '\0');
    zip_uint64_t size = 0;
    while (const zip_int64_t count = zip_fread(file.get(), piece.data(), piece.size())) {
        if (count < 0) refuse(zip_file_strerror(file.get()));
        if ((size += count) > status.size) refuse("it unpacks to more than the archive says");
        take({piece.data(), static_cast<std::size_t>(count)});
    }
}

std::string zipped(std::span<const Member> members) {
    const Source buffer = buffer_of({});
    std::unique_ptr<zip_t, void (*)(zip_t*)> archive(open_archive(buffer, ZIP_TRUNCATE), zip_discard);
    require_zipping(archive != nullptr);
    for (const Member& member : members) add_member(archive.get(), member);
    require_zipping(zip_close(archive.get()) == 0);
    static_cast<void>(archive.release());  // Closing has freed it.
    zip_stat_t status;
    require_zipping(zip_source_stat(buffer.get(), &status) == 0 && zip_source_open(buffer.get()) == 0);
    std::string bytes(status.size, '\0');
    require_zipping(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
    return bytes;
}

}  // namespace isleplan::xlsx
