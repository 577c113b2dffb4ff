"""A camera that orbits a point, with axis 3 upright."""

from itertools import product
from math import cos, radians, sin, tan

import numpy as np

from ..scene.boxes import Cuboids

# Azimuth and elevation in degrees. The corner view faces the origin, so the free space is in front.
STANDARD_VIEWS = {
    "Corner": (56.0, 24.0),
    "Side": (-90.0, 0.0),
    "Door": (0.0, 0.0),
    "Top": (-90.0, 90.0),
    "Front wall": (180.0, 0.0),
}
CORNERS = np.array(list(product((0, 1), repeat=3)), bool)
EDGES = np.array([(a, a | bit) for a in range(8) for bit in (4, 2, 1) if not a & bit])

_HALF_HEIGHT = tan(radians(13))  # of the picture, at distance 1: a long lens keeps boxes looking square
_BESIDE, _ABOVE, _BELOW = 80, 20, 64  # pixels around a fitted load, for the axes' labels and the hint
_FAR_AWAY = 1000  # an orthographic eye stands this many distances off


def corners_of(boxes: Cuboids) -> np.ndarray:
    """Shape (boxes, 8, 3)."""
    return np.where(CORNERS, boxes.high[:, None], boxes.low[:, None])


class Camera:
    def __init__(self) -> None:
        self.azimuth, self.elevation = STANDARD_VIEWS["Corner"]
        self.target = np.zeros(3)
        self.distance = 1.0
        self.orthographic = False
        self.width = self.height = 100
        self.bounds = Cuboids(np.zeros((1, 3)), np.ones((1, 3)))

    @property
    def basis(self) -> np.ndarray:
        """Rows: right, up, and toward the eye."""
        turn, tilt = radians(self.azimuth), radians(self.elevation)
        return np.array(
            [
                (-sin(turn), cos(turn), 0),
                (-sin(tilt) * cos(turn), -sin(tilt) * sin(turn), cos(tilt)),
                (cos(tilt) * cos(turn), cos(tilt) * sin(turn), sin(tilt)),
            ]
        )

    @property
    def eye(self) -> np.ndarray:
        return self.target + self.basis[2] * self.distance * (_FAR_AWAY if self.orthographic else 1)

    @property
    def pixel(self) -> float:
        """The length that one pixel covers at the target."""
        return 2 * _HALF_HEIGHT * self.distance / self.height

    @property
    def nearest_pixel(self) -> float:
        """The same, at the nearest corner of the scene."""
        nearness = ((corners_of(self.bounds) - self.target) @ self.basis[2]).max() / self.distance
        return self.pixel * (1 if self.orthographic else max(0.0, 1 - nearness))

    def orbit(self, right: float, down: float) -> None:
        self.azimuth = (self.azimuth - right) % 360
        self.elevation = min(90.0, max(-90.0, self.elevation + down))

    def pan(self, right: float, down: float) -> None:
        self.target = self.target + (self.basis[1] * down - self.basis[0] * right) * self.pixel

    def zoom(self, factor: float, x: float, y: float) -> None:
        """Come closer, keeping the point under the pixel (x, y) where it is."""
        span = float(np.linalg.norm(self.bounds.sizes))
        distance = min(40 * span, max(span / 2000, self.distance / factor))
        share = 1 - distance / self.distance
        self.pan((self.width / 2 - x) * share, (self.height / 2 - y) * share)
        self.distance = distance

    def fit(self) -> None:
        corners = corners_of(self.bounds)[0]
        self.target = corners.mean(axis=0)
        room = np.array([self.width, self.height])
        room = np.maximum(room - (2 * _BESIDE, _ABOVE + _BELOW), room / 2)
        slope = _HALF_HEIGHT * room / self.height
        for _ in range(3):  # perspective moves the picture's middle, which changes the distance again
            seen = (corners - self.target) @ self.basis.T
            nearness = 0 if self.orthographic else seen[:, 2:]
            self.distance = float((np.abs(seen[:, :2]) / slope + nearness).max())
            pixels = self.project(corners)
            x, y = (pixels.min(axis=0) + pixels.max(axis=0)) / 2
            self.pan(self.width / 2 - x, self.height / 2 - y)
        self.pan(0, (_ABOVE - _BELOW) / 2)

    def project(self, points: np.ndarray) -> np.ndarray:
        """Pixels of points, for any shape that ends in 3."""
        seen = (points - self.target) @ self.basis.T
        flat = seen[..., :2] * (1, -1) / self.pixel
        if not self.orthographic:
            flat = flat / np.maximum(1 - seen[..., 2:] / self.distance, 0.01)
        return flat + np.array([self.width, self.height]) / 2

    def ray(self, x: float, y: float) -> tuple[np.ndarray, np.ndarray]:
        """The start and direction of the line of sight through a pixel."""
        right, up, back = self.basis
        point = self.target + (right * (x - self.width / 2) + up * (self.height / 2 - y)) * self.pixel
        start = point + back * self.distance * _FAR_AWAY if self.orthographic else self.eye
        return start, point - start

    def matrix(self) -> np.ndarray:
        """From the scene to OpenGL's clip space."""
        view = np.eye(4)
        view[:3, :3] = self.basis
        view[:3, 3] = -self.basis @ self.target - (0, 0, self.distance)
        depth = -(view[2, :3] @ self.bounds.centres[0] + view[2, 3])
        span = float(np.linalg.norm(self.bounds.sizes))
        near, far = depth - span, depth + span
        scale = np.array([self.height / self.width, 1]) / _HALF_HEIGHT
        if self.orthographic:
            lens = np.diag([*scale / self.distance, -2 / (far - near), 1])
            lens[2, 3] = -(far + near) / (far - near)
        else:
            near = max(near, self.distance / 100)
            far = max(far, 2 * near)
            lens = np.diag([*scale, -(far + near) / (far - near), 0])
            lens[2, 3], lens[3, 2] = -2 * far * near / (far - near), -1
        return lens @ view


def first_hit(boxes: Cuboids, start: np.ndarray, direction: np.ndarray) -> int | None:
    """The row of the nearest box that a ray meets (the slab method)."""
    enter, leave = np.full(len(boxes.low), -np.inf), np.full(len(boxes.low), np.inf)
    for axis in range(3):
        step = direction[axis] or 1e-100
        one, other = (boxes.low[:, axis] - start[axis]) / step, (boxes.high[:, axis] - start[axis]) / step
        enter = np.maximum(enter, np.minimum(one, other))
        leave = np.minimum(leave, np.maximum(one, other))
    hits = np.flatnonzero((enter <= leave) & (enter >= 0))
    return int(hits[enter[hits].argmin()]) if len(hits) else None
