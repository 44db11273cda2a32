// Draws a height field as a flat map, a lit terrain or a globe: one mesh and one shader, bent three ways.
#pragma once

#include "view/Camera.h"
#include "view/Gl.h"
#include "view/Scene.h"

namespace gpgpu {

class TerrainRenderer {
public:
    TerrainRenderer();

    void Upload(const HeightField& field);
    void Draw(const Camera& camera, float aspect) const;
    bool IsFlat() const { return shown.projection == Projection::Map; }

private:
    void UploadMesh(const HeightField& field);

    Shader shader;
    VertexArray mesh{2, 1}; ///< place on the map, and height
    Texture heights;        ///< finer than the mesh, for colour and light in every pixel
    Texture colours;
    HeightField shown; ///< its settings only; the values and the palette are gone
    float waterLevel = 0;
    GLsizei indexCount = 0;
};

} // namespace gpgpu
