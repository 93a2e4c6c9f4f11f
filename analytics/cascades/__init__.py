"""What a log of adoptions says about spreading over its network."""
