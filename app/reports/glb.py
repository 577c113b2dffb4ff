"""A 3D load as binary glTF: metres, Y up, a named node for each container and each box."""

from collections.abc import Sequence
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pygltflib as gltf

from packing import Solution
from packing.model.numbers import Number
from packing.model.units import LENGTH_UNITS, ratio
from packing.plans.loads.shipment import WHOLE, Shipment
from packing.plans.summary import container_size

from ..drawing.colors import channels, object_color
from ..drawing.vehicle import OBSTACLE_COLOR
from ..drawing.words import marked_name, object_name, title_of
from .options import ReportOptions

# Every box is this one cube, scaled. With no normals given, readers shade each face flat.
CORNERS = np.array(list(product((0, 1), repeat=3)), "<f4")
QUADS = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)], "<u2")
TRIANGLES = QUADS[:, [0, 1, 2, 0, 2, 3]].ravel()
EDGES = np.array([(a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit], "<u2").ravel()
Z_UP_TO_Y_UP = [-(0.5**0.5), 0.0, 0.0, 0.5**0.5]  # a quarter turn about X, as a quaternion
AISLE = 0.25  # between containers, as a share of their width


def write_glb(solution: Solution, path: Path, options: ReportOptions) -> None:
    shipment, chosen = Shipment.of(solution), options.chosen(solution)
    problem = shipment.problem
    metres = float(ratio(problem.unit, "m")) if problem.unit in LENGTH_UNITS else 1.0
    model = _model_with_cube()
    edges = gltf.Primitive(attributes=gltf.Attributes(POSITION=0), indices=2, mode=gltf.LINES, material=0)
    model.materials.append(_material("Edges", "#202428"))
    model.meshes.append(gltf.Mesh(name="Container", primitives=[edges]))

    @cache
    def mesh_of(name: str, color: str) -> int:
        faces = gltf.Primitive(
            attributes=gltf.Attributes(POSITION=0), indices=1, material=len(model.materials)
        )
        model.materials.append(_material(name, color))
        model.meshes.append(gltf.Mesh(name=name, primitives=[faces, edges]))
        return len(model.meshes) - 1

    def add_box(name: str, mesh: int, position: Sequence[Number], size: Sequence[Number]) -> int:
        at, sides = ([float(value) * metres for value in vector] for vector in (position, size))
        model.nodes.append(gltf.Node(name=name, mesh=mesh, translation=at, scale=sides))
        return len(model.nodes) - 1

    root = gltf.Node(name="Plan", rotation=Z_UP_TO_Y_UP)
    model.nodes.append(root)
    across = 0.0
    for number, packed in chosen:
        size = container_size(problem, packed)
        boxes = [add_box(f"{number} walls", 0, (0, 0, 0), size)]
        for obstacle in problem.containers[packed.type].obstacles:
            mesh = mesh_of("Obstacle", OBSTACLE_COLOR)
            boxes.append(add_box(f"{number} obstacle", mesh, obstacle.position, obstacle.size))
        for (piece, carton), (index, position, sides) in shipment.parts(packed):
            order = f"{number}.{piece + 1}" + f".{carton + 1}" * (carton != WHOLE)
            kind = marked_name(problem, index) if index < shipment.first_pallet else "Deck"
            mesh = mesh_of(kind, object_color(problem, index))
            boxes.append(add_box(f"{order} {object_name(problem, index)}", mesh, position, sides))
        root.children.append(len(model.nodes))
        model.nodes.append(
            gltf.Node(name=title_of(problem, number, packed), translation=[0.0, across, 0.0], children=boxes)
        )
        across += float(size[1]) * metres * (1 + AISLE)
    path.write_bytes(b"".join(model.save_to_bytes()))


def _model_with_cube() -> gltf.GLTF2:
    model = gltf.GLTF2(asset=gltf.Asset(generator="Orthopack"), scene=0, scenes=[gltf.Scene(nodes=[0])])
    data = b""
    for array in (CORNERS, TRIANGLES, EDGES):
        view = gltf.BufferView(buffer=0, byteOffset=len(data), byteLength=array.nbytes)
        accessor = gltf.Accessor(bufferView=len(model.bufferViews), count=len(array))
        if array is CORNERS:
            view.target, accessor.componentType, accessor.type = gltf.ARRAY_BUFFER, gltf.FLOAT, gltf.VEC3
            accessor.min, accessor.max = [0, 0, 0], [1, 1, 1]
        else:
            view.target = gltf.ELEMENT_ARRAY_BUFFER
            accessor.componentType, accessor.type = gltf.UNSIGNED_SHORT, gltf.SCALAR
        model.bufferViews.append(view)
        model.accessors.append(accessor)
        data += array.tobytes()
    model.buffers.append(gltf.Buffer(byteLength=len(data)))
    model.set_binary_blob(data)
    return model


def _material(name: str, color: str) -> gltf.Material:
    shares = (channel / 255 for channel in channels(color))
    linear = [share / 12.92 if share <= 0.04045 else ((share + 0.055) / 1.055) ** 2.4 for share in shares]
    surface = gltf.PbrMetallicRoughness(
        baseColorFactor=[*linear, 1.0], metallicFactor=0.0, roughnessFactor=0.9
    )
    return gltf.Material(name=name, pbrMetallicRoughness=surface, alphaCutoff=None)
