"""The pyqtgraph items that draw a whole mesh in a few calls."""

from collections.abc import Iterator
from ctypes import c_void_p

from OpenGL import GL
from pyqtgraph.opengl.GLGraphicsItem import GLGraphicsItem
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QOpenGLContext
from PySide6.QtOpenGL import QOpenGLBuffer, QOpenGLShader, QOpenGLShaderProgram

from .camera import Camera
from .mesh import VERTEX, Mesh

_VERTEX_SHADER = """
uniform mat4 matrix;
in vec4 position; in vec4 color; in vec3 place;
flat out vec4 paint; flat out float hatched; out vec2 spot;
void main() { paint = color; spot = place.xy; hatched = place.z; gl_Position = matrix * position; }
"""

# Each face darkens its own rim. That gives smooth edges without a second pass of lines.
_FACE_SHADER = """
flat in vec4 paint; flat in float hatched; in vec2 spot; out vec4 result;
void main() {
    vec2 pixel = fwidth(spot);
    vec2 inset = min(spot, 1.0 - spot) / pixel;
    float rim = clamp(1.25 - min(inset.x, inset.y), 0.0, 1.0);
    rim *= clamp(0.12 / max(pixel.x, pixel.y), 0.3, 1.0);
    float stripe = hatched * step(fract((gl_FragCoord.x + gl_FragCoord.y) / 9.0), 0.25);
    vec3 face = mix(paint.rgb, vec3(step(dot(paint.rgb, vec3(0.33)), 0.4)), 0.4 * stripe);
    result = vec4(face * (1.0 - RIM_DARKNESS * rim), mix(paint.a, min(1.0, 0.25 + 4.0 * paint.a), rim));
}
"""

_LABEL_SHADER = """
uniform sampler2D sheet;
flat in vec4 paint; flat in float hatched; in vec2 spot; out vec4 result;
void main() {
    float shrunk = fwidth(spot.y) * float(textureSize(sheet, 0).y);
    float legible = 1.0 - smoothstep(6.0, 9.0, shrunk);
    result = vec4(paint.rgb, paint.a * legible * texture(sheet, spot, -0.7).r);
}
"""

_LEGIBLE = 6.5  # pixels of height, below which labels are not worth their time
_ATTRIBUTES = (("position", GL.GL_FLOAT, 3), ("color", GL.GL_UNSIGNED_BYTE, 4), ("place", GL.GL_FLOAT, 3))
_OFFSETS = {name: field[1] for name, field in (VERTEX.fields or {}).items()}


def _linked(fragment_shader: str) -> QOpenGLShaderProgram:
    context = QOpenGLContext.currentContext()
    version = "150" if context.format().majorVersion() > 3 else "130"
    header = "#version 300 es\nprecision highp float;\n" if context.isOpenGLES() else f"#version {version}\n"
    program = QOpenGLShaderProgram()
    stage = QOpenGLShader.ShaderTypeBit
    for kind, source in ((stage.Vertex, _VERTEX_SHADER), (stage.Fragment, fragment_shader)):
        if not program.addShaderFromSourceCode(kind, header + source):
            raise RuntimeError(program.log())
    for location, (name, _, _) in enumerate(_ATTRIBUTES):
        program.bindAttributeLocation(name, location)
    if not program.link():
        raise RuntimeError(program.log())
    return program


class FacesItem(GLGraphicsItem):
    """Faces with edges. Translucent ones leave the depth alone, so they go after the opaque."""

    def __init__(self, camera: Camera, *, rim_darkness: float = 0, translucent: bool = False) -> None:
        super().__init__()
        self._camera, self._translucent = camera, translucent
        self._shader = _FACE_SHADER.replace("RIM_DARKNESS", f"{rim_darkness:f}")
        self._mesh = Mesh.of([])
        self._uploaded: Mesh | None = None
        self._program: QOpenGLShaderProgram | None = None
        self._vertices = QOpenGLBuffer(QOpenGLBuffer.Type.VertexBuffer)
        self._indices = QOpenGLBuffer(QOpenGLBuffer.Type.IndexBuffer)

    def set_mesh(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self.update()

    def link(self) -> None:
        """Compile the shaders for the current context. Raises RuntimeError if its driver cannot."""
        self._program = _linked(self._shader)

    def paint(self) -> None:
        program = self._program
        if program is None or not len(self._mesh.indices):
            return
        # Qt's own functions keep the interpreter lock. Each PyOpenGL call has to win it back from a search.
        gl = QOpenGLContext.currentContext().functions()
        for state in (GL.GL_DEPTH_TEST, GL.GL_CULL_FACE, GL.GL_POLYGON_OFFSET_FILL):
            gl.glEnable(state)
        (gl.glEnable if self._translucent else gl.glDisable)(GL.GL_BLEND)
        gl.glBlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ZERO, GL.GL_ONE)
        gl.glDepthMask(not self._translucent)
        gl.glPolygonOffset(*((-1, -4) if self._translucent else (0, 0)))
        self._bind_buffers()
        program.bind()
        program.setUniformValue(program.uniformLocation("matrix"), self.mvpMatrix())
        for location, (name, kind, count) in enumerate(_ATTRIBUTES):
            program.enableAttributeArray(location)
            program.setAttributeBuffer(location, kind, _OFFSETS[name], count, VERTEX.itemsize)
        self._draw_facing_batches()
        for location in range(len(_ATTRIBUTES)):
            program.disableAttributeArray(location)
        program.release()
        self._vertices.release()
        self._indices.release()
        gl.glDepthMask(True)

    def _bind_buffers(self) -> None:
        for buffer, array in ((self._vertices, self._mesh.vertices), (self._indices, self._mesh.indices)):
            buffer.create()
            buffer.bind()
            if self._uploaded is not self._mesh:
                buffer.allocate(array, array.nbytes)  # type: ignore[call-overload]  # any buffer will do
        self._uploaded = self._mesh

    def _draw_facing_batches(self) -> None:
        eye, (_, up, back) = self._camera.eye, self._camera.basis
        heading = back - up + (1e-3, 2e-3, 0)  # still says where the eye is when it looks straight down
        first = 0
        for vertices, normal, plane in self._mesh.batches:
            count = 6 * len(vertices)
            if count and (normal @ heading > 0 if plane is None else normal @ eye > plane):
                GL.glDrawElements(GL.GL_TRIANGLES, count, GL.GL_UNSIGNED_INT, c_void_p(4 * first))
            first += count


def _mipmaps(image: QImage) -> Iterator[QImage]:
    """The image, halved again and again. For `glGenerateMipmap`, a software driver would compile shaders."""
    yield image
    while image.width() * image.height() > 1:
        width, height = max(image.width() // 2, 1), max(image.height() // 2, 1)
        half = image.scaled(width, height, mode=Qt.TransformationMode.SmoothTransformation)
        image = half.convertToFormat(image.format())
        yield image


class LabelsItem(FacesItem):
    def __init__(self, camera: Camera) -> None:
        super().__init__(camera, translucent=True)
        self._shader = _LABEL_SHADER
        self.sheet, self.tallest = QImage(), 0.0
        self._texture = self._sheet_key = 0

    def paint(self) -> None:
        if not len(self._mesh.indices) or self.tallest < _LEGIBLE * self._camera.nearest_pixel:
            return
        self._texture = self._texture or int(GL.glGenTextures(1))
        gl, flat, sheet = QOpenGLContext.currentContext().functions(), GL.GL_TEXTURE_2D, self.sheet
        gl.glBindTexture(flat, self._texture)
        if self._sheet_key != sheet.cacheKey():
            self._sheet_key = sheet.cacheKey()
            for level, image in enumerate(_mipmaps(sheet)):
                size, pixels = (image.width(), image.height()), bytes(image.constBits())
                GL.glTexImage2D(flat, level, GL.GL_RGBA, *size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels)
            gl.glTexParameteri(flat, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR_MIPMAP_LINEAR)
        super().paint()
        gl.glBindTexture(flat, 0)
