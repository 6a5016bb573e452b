SwaggerUIBundle(JSON.parse(document.getElementById("swagger-ui").dataset.config));
