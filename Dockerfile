FROM python:3.11-slim

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt '/source[dask]' \
    && useradd --create-home epigraph

USER epigraph
WORKDIR /home/epigraph
# The installed package is read-only, so compiled kernels are kept here.
ENV NUMBA_CACHE_DIR=/home/epigraph/.cache/numba

EXPOSE 8000
CMD ["epigraph", "serve", "--host", "0.0.0.0", "--port", "8000"]
