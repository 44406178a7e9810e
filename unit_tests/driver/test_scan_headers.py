"""Raw scans of any type, and the formats with a header of text: MetaImage, NRRD and VTI."""

import gzip
import zlib

import numpy as np
import pytest
from runs import datasets, snapshot
from test_scans import GREY, MASK, SHAPE, case_of, refusal, solid_of
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

WIDE = 300 * GREY
SOLID = {"above": 300 * 69}
CROP = {"min": [2, 1, 3], "max": [13, 8, 11]}


def assert_reads(kolloid, file, **keys):
    found = solid_of(kolloid, {"file": file, "solid": SOLID, "crop": CROP} | keys, (8, 7, 11))
    assert np.array_equal(found, MASK[3:11, 1:8, 2:]), file


def metaimage(data_file, **entries):
    entries = {"NDims": 3, "DimSize": "13 10 12", "ElementType": "MET_USHORT"} | entries
    lines = [f"{name} = {value}\n" for name, value in entries.items()]
    return ("".join(lines) + f"ElementDataFile = {data_file}\n").encode()


def nrrd(**entries):
    usual = {"type": "unsigned short", "dimension": 3, "sizes": "13 10 12", "endian": "little"}
    entries = usual | {"encoding": "raw"} | entries
    lines = [f"{name.replace('_', ' ')}: {value}\n" for name, value in entries.items()]
    return ("NRRD0004\n# a comment: with a colon\nmine:=this\n" + "".join(lines) + "\n").encode()


def write_vti(path, on_cells=False, arrays=("grey",), settings=()):
    image = vtkImageData()
    image.SetDimensions([side + on_cells for side in SHAPE[::-1]])
    for name in arrays:
        array = numpy_to_vtk(WIDE.astype("u2").ravel(), deep=True)
        array.SetName(name)
        (image.GetCellData() if on_cells else image.GetPointData()).AddArray(array)
    time = numpy_to_vtk(np.array([1.5]), deep=True)
    time.SetName("time")
    image.GetFieldData().AddArray(time)
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(image)
    writer.SetFileName(str(path))
    writer.SetBlockSize(1024)
    for setting in settings:
        getattr(writer, setting)()
    assert writer.Write()


@pytest.mark.parametrize("kind, name", [("<u2", "uint16"), (">i2", "int16"), (">f4", "float32")])
def test_a_raw_file_of_any_type(kolloid, kind, name):
    WIDE.astype(kind).tofile(kolloid.folder / "scan.raw")
    keys = {"type": name, "byte_order": "big" if ">" in kind else "little"}
    assert_reads(kolloid, "scan.raw", shape=list(SHAPE[::-1]), **keys)
    said = refusal(kolloid, {"file": "scan.raw", "solid": SOLID})
    assert f"that is {kind[-1]} for each voxel, so give its `type`" in said

    case = case_of(None)
    del case["domain"]["geometry"]
    initial = {"file": "scan.raw", "red": SOLID} | keys
    case["fluid"] = {"model": "colour_gradient", "initial": initial}
    phase = datasets(snapshot(kolloid.run(case, "--overwrite").out, 0))["fluid/phase"]
    assert np.array_equal(phase > 0, MASK)


def test_metaimage_and_nrrd(kolloid):
    little, big = WIDE.astype("<u2").tobytes(), WIDE.astype(">u2").tobytes()
    files = {
        "voxels.raw": b"skip me" + little,
        "a.mhd": metaimage("voxels.raw", HeaderSize=7, ElementSpacing="0.5 0.5 0.5"),
        "b.mhd": metaimage("voxels.raw", HeaderSize=-1).replace(b"\n", b"\r\n"),
        "c.mha": metaimage("LOCAL", BinaryDataByteOrderMSB=True, Comment="local") + big,
        "d.mha": metaimage("LOCAL", CompressedData=True) + zlib.compress(little),
        "e.nrrd": nrrd(endian="big", space_directions="(0,2,0) (-2,0,0) (0,0,2)") + big,
        "f.nrrd": nrrd(type="float", encoding="gzip") + gzip.compress(WIDE.astype("<f4").tobytes()),
        "g.nhdr": nrrd(data_file="voxels.raw", byte_skip=7),
    }
    for name, content in files.items():
        (kolloid.folder / name).write_bytes(content)
        if name != "voxels.raw":
            assert_reads(kolloid, name)


@pytest.mark.parametrize("mode", ["Ascii", "Binary", "Appended", "Raw"])
def test_what_vtk_writes(kolloid, mode):
    form = ["EncodeAppendedDataOff"] if mode == "Raw" else [f"SetDataModeTo{mode}"]
    write_vti(kolloid.folder / "a.vti", settings=[*form, "SetHeaderTypeToUInt64"])
    write_vti(
        kolloid.folder / "b.vti",
        on_cells=True,
        settings=[*form, "SetCompressorTypeToNone", "SetByteOrderToBigEndian"],
    )
    for file in ("a.vti", "b.vti"):
        assert_reads(kolloid, file)


def test_what_is_not_read_is_named_with_its_cure(kolloid):
    voxels = WIDE.astype("<u2").tobytes()
    write_vti(kolloid.folder / "two.vti", arrays=("grey", "labels"))
    write_vti(kolloid.folder / "lz4.vti", settings=["SetCompressorTypeToLZ4"])
    np.save(kolloid.folder / "a.npy", WIDE)
    np.savetxt(kolloid.folder / "a.dat", MASK.ravel(), "%d")
    for file, content, cure in [
        ("two.vti", None, "2 arrays: 'grey', 'labels'"),
        ("lz4.vti", None, "save it with ZLib"),
        ("a.dat", None, "as text"),
        ("a.nii.gz", gzip.compress(voxels), "NIfTI format, which is not read; convert it"),
        ("a.nii", bytes(344) + b"n+1\0" + voxels, "NIfTI"),
        ("a.dcm", bytes(128) + b"DICM" + voxels, "DICOM"),
        ("a.mha", metaimage("LOCAL", ElementSpacing="1 1 2.5") + voxels, "from 1 to 2.5"),
        ("a.mha", metaimage("LOCAL", ElementType="MET_UCHAR") + voxels, "more bytes"),
        ("a.mha", metaimage("LOCAL", ElementNumberOfChannels=3) + voxels, "one channel"),
        ("a.mhd", metaimage("slice%03d.raw 0 11 1"), "in one file"),
        ("a.mhd", metaimage("lost.raw"), "cannot open"),
        ("a.nrrd", nrrd() + voxels[:-1], "cut short"),
        ("a.nrrd", nrrd(encoding="gzip") + gzip.compress(voxels)[:-9], "damaged"),
        ("a.nrrd", nrrd(encoding="bzip2") + voxels, "raw or gzip"),
        ("a.nrrd", nrrd(sizes="3 13 10 12") + 3 * voxels, "4 axes"),
        ("a.nrrd", nrrd(sizes="2000 2000 2000", encoding="gz") + gzip.compress(b""), "2 GiB"),
    ]:
        if content:
            (kolloid.folder / file).write_bytes(content)
        assert cure in refusal(kolloid, {"file": file, "solid": SOLID}), cure
    assert "as text" in refusal(kolloid, {"file": "a.dat", "solid": [1], "type": "uint16"})
    assert "not raw" in refusal(kolloid, {"file": "a.npy", "solid": [1], "type": "uint16"})
